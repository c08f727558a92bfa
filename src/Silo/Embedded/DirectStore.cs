using System.Security.Cryptography;
using System.Text.Json;
using ChaosOpt.Files.Writing;
using ChaosOpt.Grains.Index;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Grains.Studies;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Storage;
using ChaosOpt.Text;

namespace ChaosOpt.Silo.Embedded;

/// <summary>
/// Writes the records of one study's grains into a database that holds nothing else, with no silo. Each write is one
/// transaction, so it needs none of the grains' care for the order. It has one caller at a time.
/// </summary>
internal sealed class DirectStore(string database, StudyKey key) : IDisposable
{
    private SqliteStore? store;
    private bool hasSnapshots;

    /// <summary>Creates the database with the study in it.</summary>
    /// <exception cref="StudyException">The study is too large to be stored.</exception>
    public void Create(StudyPlan plan, StudyRecord record)
    {
        var definition = new GrainRecord(RecordNames.Definition, GrainKeys.OfStudy(key.Id), Define(plan));
        store = new SqliteStore(database);
        store.Write([definition, .. Describe(record)]);
    }

    /// <param name="record">The study's record. With no checkpoint, the parts' snapshots are removed.</param>
    /// <param name="parts">The states at its checkpoint, where that is new: the islands', and the beliefs'.</param>
    public void Write(StudyRecord record, byte[]?[]? parts = null)
    {
        int islands = record.Result.Islands;
        hasSnapshots |= parts is not null;
        parts ??= hasSnapshots && record.Checkpoint is null ? new byte[islands + 1][] : [];
        store!.Write(Describe(record).Concat(parts.Select((state, part) => new GrainRecord(
            part < islands ? RecordNames.Island : RecordNames.Beliefs,
            GrainKeys.PartKey(key, part % islands),
            state is null ? null : Json(new StoredSnapshots(
                record.Epoch, [new Snapshot(record.Checkpoint!.PartRounds[part], state)]))))));
    }

    public void Dispose() => store?.Dispose();

    private static ChunkedBuffer Json<T>(T value)
        where T : class
    {
        var bytes = new ChunkedBuffer();
        StateJson.Write(bytes, new Slot<T> { Value = value });
        return bytes;
    }

    /// <summary>A <see cref="StoredDefinition"/>, written in pieces so that a fit's data are copied once.</summary>
    private static ChunkedBuffer Define(StudyPlan plan)
    {
        var bytes = new ChunkedBuffer();
        using var fingerprint = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        using var json = new Utf8JsonWriter(bytes, CanonicalJson.Options);
        json.WriteStartObject();
        json.WriteStartObject(nameof(Slot<>.Value));
        json.WritePropertyName(nameof(StoredDefinition.Definition));
        StudyText.Write(plan.Study, plan.Problem.Fit?.Data, piece =>
        {
            fingerprint.AppendData(piece);
            json.WriteStringValueSegment(piece, isFinalSegment: false);
        });
        json.WriteStringValueSegment(""u8, isFinalSegment: true);
        json.WriteString(nameof(StoredDefinition.Fingerprint), Convert.ToHexStringLower(fingerprint.GetHashAndReset()));
        json.WriteBoolean(nameof(StoredDefinition.IsVerbatim), true);
        json.WriteEndObject();
        json.WriteEndObject();
        return bytes;
    }

    /// <summary>The study's record, and its line in the index, which is open while it runs.</summary>
    private GrainRecord[] Describe(StudyRecord record)
    {
        var line = new IndexLine(
            StudyEntry.Of(record.Result, record.Submitted, queued: false),
            record.Submitted.UtcTicks,
            IsOpen: record.Result.Status == StudyStatus.Running);
        return
        [
            new(RecordNames.Study, GrainKeys.OfStudy(key.Id), Json(record)),
            new(RecordNames.Index, GrainKeys.OfIndex(key.Id), Json(new StoredIndex([line]))),
        ];
    }
}
