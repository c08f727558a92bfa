-- Version 1 of the SQLite store: one row for each record of each grain.
CREATE TABLE grain_state (
    service   TEXT    NOT NULL,
    record    TEXT    NOT NULL,
    key0      INTEGER NOT NULL,
    key1      INTEGER NOT NULL,
    key_text  TEXT    NOT NULL,
    version   INTEGER NOT NULL,
    payload   BLOB,
    UNIQUE (key_text, record, service, key0, key1)
);

-- Orleans' ADO.NET provider reads its statements from this table. A write that finds another version than the
-- caller's changes nothing, and answers with the caller's own.
CREATE TABLE OrleansQuery (QueryKey TEXT PRIMARY KEY, QueryText TEXT NOT NULL);

WITH grain(matches) AS (VALUES ('
    key_text = coalesce(@GrainIdExtensionString, '''') AND record = @GrainTypeString AND service = @ServiceId
    AND key0 = @GrainIdN0 AND key1 = @GrainIdN1'))
INSERT INTO OrleansQuery
SELECT 'ReadFromStorageKey', '
    SELECT payload AS PayloadBinary, version AS Version FROM grain_state WHERE ' || matches FROM grain
UNION ALL
SELECT 'WriteToStorageKey', '
    INSERT INTO grain_state
    SELECT @ServiceId, @GrainTypeString, @GrainIdN0, @GrainIdN1, coalesce(@GrainIdExtensionString, ''''), 1,
        @PayloadBinary
    WHERE @GrainStateVersion IS NULL OR EXISTS (SELECT 1 FROM grain_state WHERE ' || matches || ')
    ON CONFLICT DO UPDATE SET version = version + 1, payload = excluded.payload WHERE version = @GrainStateVersion;
    SELECT iif(changes() = 1, coalesce(@GrainStateVersion, 0) + 1, @GrainStateVersion) AS NewGrainStateVersion'
FROM grain
UNION ALL
SELECT 'ClearStorageKey', '
    UPDATE grain_state SET version = version + 1, payload = NULL
    WHERE version = @GrainStateVersion AND ' || matches || ';
    SELECT @GrainStateVersion + changes() AS NewGrainStateVersion' FROM grain
UNION ALL
SELECT 'DeleteStorageKey', '
    DELETE FROM grain_state WHERE version = @GrainStateVersion AND ' || matches || ';
    SELECT @GrainStateVersion + changes() AS NewGrainStateVersion' FROM grain;
