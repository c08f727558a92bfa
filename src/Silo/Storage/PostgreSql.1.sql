-- Version 1 of the PostgreSQL store: grains' records, the cluster's members, and reminders.
CREATE TABLE chaosopt_grain_state (
    service   text    NOT NULL,
    record    text    NOT NULL,
    key0      bigint  NOT NULL,
    key1      bigint  NOT NULL,
    key_text  text    NOT NULL,
    version   integer NOT NULL,
    payload   bytea,
    PRIMARY KEY (key_text, record, service, key0, key1)
);

-- Records are rewritten about once a second, so compressing them would cost more than it saves.
ALTER TABLE chaosopt_grain_state ALTER payload SET STORAGE EXTERNAL;

-- Versions are drawn, not counted for each row. A row that was deleted and made anew would otherwise repeat the
-- version that a frozen silo still holds, and accept that silo's write.
CREATE SEQUENCE chaosopt_version AS integer MAXVALUE 2000000000 CYCLE;

CREATE TABLE chaosopt_cluster (
    cluster   text    PRIMARY KEY,
    version   integer NOT NULL DEFAULT 0
);

CREATE TABLE chaosopt_member (
    cluster      text        NOT NULL REFERENCES chaosopt_cluster ON DELETE CASCADE,
    address      text        NOT NULL,
    port         integer     NOT NULL,
    generation   integer     NOT NULL,
    name         text        NOT NULL,
    host         text        NOT NULL,
    status       integer     NOT NULL, -- Orleans' SiloStatus: 2 joining, 3 active, 4 and 5 leaving, 6 dead
    gateway_port integer     NOT NULL,
    suspicions   text,
    started      timestamptz NOT NULL,
    alive        timestamptz NOT NULL,
    PRIMARY KEY (cluster, address, port, generation)
);

CREATE TABLE chaosopt_reminder (
    service    text        NOT NULL,
    grain      text        NOT NULL,
    name       text        NOT NULL,
    starts     timestamptz NOT NULL,
    period_ms  bigint      NOT NULL,
    grain_hash integer     NOT NULL,
    version    integer     NOT NULL,
    PRIMARY KEY (service, grain, name)
);

-- Orleans' ADO.NET providers read their statements from this table. Each is a single statement, so that a silo that
-- freezes or dies holds no lock.
CREATE TABLE OrleansQuery (QueryKey text PRIMARY KEY, QueryText text NOT NULL);

-- Storage. A write that finds another version than the caller's changes nothing, and answers with the caller's own.
INSERT INTO OrleansQuery
SELECT key, replace(statement, '{grain}', $$
    key_text = coalesce(@GrainIdExtensionString, '') AND record = @GrainTypeString AND service = @ServiceId
    AND key0 = @GrainIdN0 AND key1 = @GrainIdN1$$)
FROM (VALUES
    ('ReadFromStorageKey', $$
        SELECT payload AS PayloadBinary, version AS Version FROM chaosopt_grain_state WHERE {grain}$$),
    ('WriteToStorageKey', $$
        WITH made AS (
            INSERT INTO chaosopt_grain_state
            SELECT @ServiceId, @GrainTypeString, @GrainIdN0, @GrainIdN1, coalesce(@GrainIdExtensionString, ''),
                nextval('chaosopt_version'), @PayloadBinary
            WHERE @GrainStateVersion::integer IS NULL
            ON CONFLICT DO NOTHING RETURNING version),
        changed AS (
            UPDATE chaosopt_grain_state SET version = nextval('chaosopt_version'), payload = @PayloadBinary
            WHERE version = @GrainStateVersion AND {grain} RETURNING version)
        SELECT coalesce((TABLE made), (TABLE changed), @GrainStateVersion) AS NewGrainStateVersion$$),
    ('ClearStorageKey', $$
        WITH cleared AS (
            UPDATE chaosopt_grain_state SET version = nextval('chaosopt_version'), payload = NULL
            WHERE version = @GrainStateVersion AND {grain} RETURNING version)
        SELECT coalesce((TABLE cleared), @GrainStateVersion) AS NewGrainStateVersion$$),
    ('DeleteStorageKey', $$
        WITH deleted AS (
            DELETE FROM chaosopt_grain_state WHERE version = @GrainStateVersion AND {grain} RETURNING version + 1)
        SELECT coalesce((TABLE deleted), @GrainStateVersion) AS NewGrainStateVersion$$)
) AS query (key, statement);

-- Membership. A member changes only together with the cluster's version, and only if the caller has seen the latest.
INSERT INTO OrleansQuery
SELECT key, replace(replace(statement,
    '{silo}', 'address = @Address AND port = @Port AND generation = @Generation'),
    '{members}', $$
        SELECT address, port, generation, name AS SiloName, host AS HostName, status, gateway_port AS ProxyPort,
            suspicions AS SuspectTimes, started AS StartTime, alive AS IAmAliveTime, version
        FROM chaosopt_cluster c LEFT JOIN chaosopt_member m ON m.cluster = c.cluster$$)
FROM (VALUES
    ('InsertMembershipVersionKey', $$
        WITH made AS (INSERT INTO chaosopt_cluster VALUES (@DeploymentId) ON CONFLICT DO NOTHING RETURNING 1)
        SELECT EXISTS (TABLE made)$$),
    ('InsertMembershipKey', $$
        WITH raised AS (
            UPDATE chaosopt_cluster SET version = version + 1
            WHERE cluster = @DeploymentId AND version = @Version
                AND NOT EXISTS (SELECT FROM chaosopt_member WHERE cluster = @DeploymentId AND {silo})
            RETURNING cluster),
        made AS (
            INSERT INTO chaosopt_member
            SELECT cluster, @Address, @Port, @Generation, @SiloName, @HostName, @Status, @ProxyPort, NULL, @StartTime,
                @IAmAliveTime
            FROM raised RETURNING 1)
        SELECT EXISTS (TABLE made)$$),
    ('UpdateMembershipKey', $$
        WITH raised AS (
            UPDATE chaosopt_cluster SET version = version + 1
            WHERE cluster = @DeploymentId AND version = @Version
                AND EXISTS (SELECT FROM chaosopt_member WHERE cluster = @DeploymentId AND {silo})
            RETURNING cluster),
        changed AS (
            UPDATE chaosopt_member
            SET status = @Status, suspicions = @SuspectTimes, alive = greatest(alive, @IAmAliveTime)
            WHERE cluster = (TABLE raised) AND {silo} RETURNING 1)
        SELECT EXISTS (TABLE changed)$$),
    ('UpdateIAmAlivetimeKey', $$
        UPDATE chaosopt_member SET alive = @IAmAliveTime WHERE cluster = @DeploymentId AND {silo}$$),
    ('MembershipReadRowKey', '{members} AND {silo} WHERE c.cluster = @DeploymentId'),
    ('MembershipReadAllKey', '{members} WHERE c.cluster = @DeploymentId'),
    ('GatewaysQueryKey', $$
        SELECT address, gateway_port AS ProxyPort, generation FROM chaosopt_member
        WHERE cluster = @DeploymentId AND status = @Status AND gateway_port > 0$$),
    ('CleanupDefunctSiloEntriesKey', $$
        DELETE FROM chaosopt_member WHERE cluster = @DeploymentId AND status = 6 AND alive < @IAmAliveTime$$),
    ('CleanupDefunctSiloEntryKey', $$
        DELETE FROM chaosopt_member
        WHERE cluster = @DeploymentId AND {silo} AND status = 6 AND started = @StartTime AND alive = @IAmAliveTime
            AND coalesce(suspicions, '') = coalesce(@SuspectTimes, '')$$),
    ('DeleteMembershipTableEntriesKey', 'DELETE FROM chaosopt_cluster WHERE cluster = @DeploymentId')
) AS query (key, statement);

-- Reminders. The second range wraps around the ring of hashes.
INSERT INTO OrleansQuery
SELECT key, replace(statement, '{reminders}', $$
    SELECT grain AS GrainId, name AS ReminderName, starts AS StartTime, period_ms AS Period, version
    FROM chaosopt_reminder WHERE service = @ServiceId$$)
FROM (VALUES
    ('UpsertReminderRowKey', $$
        INSERT INTO chaosopt_reminder
        VALUES (@ServiceId, @GrainId, @ReminderName, @StartTime, @Period, @GrainHash, nextval('chaosopt_version'))
        ON CONFLICT (service, grain, name) DO UPDATE
        SET starts = excluded.starts, period_ms = excluded.period_ms, version = excluded.version
        RETURNING version$$),
    ('ReadReminderRowKey', '{reminders} AND grain = @GrainId AND name = @ReminderName'),
    ('ReadReminderRowsKey', '{reminders} AND grain = @GrainId'),
    ('ReadRangeRows1Key', '{reminders} AND grain_hash > @BeginHash AND grain_hash <= @EndHash'),
    ('ReadRangeRows2Key', '{reminders} AND (grain_hash > @BeginHash OR grain_hash <= @EndHash)'),
    ('DeleteReminderRowKey', $$
        WITH deleted AS (
            DELETE FROM chaosopt_reminder
            WHERE service = @ServiceId AND grain = @GrainId AND name = @ReminderName AND version = @Version
            RETURNING 1)
        SELECT EXISTS (TABLE deleted)$$),
    ('DeleteReminderRowsKey', 'DELETE FROM chaosopt_reminder WHERE service = @ServiceId')
) AS query (key, statement);
