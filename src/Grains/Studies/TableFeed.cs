using ChaosOpt.Evaluation;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Rounds;
using ChaosOpt.Trials;

namespace ChaosOpt.Grains.Studies;

/// <summary>
/// Tells a study's trial table the order of the calls that an attempt has counted. It does so with each checkpoint, so
/// the table has all that a recovery will not count again, and no round waits for it.
/// </summary>
/// <param name="queue">The study's queue.</param>
/// <param name="incarnation">The submission.</param>
/// <param name="sent">How many evaluations the attempt starts from.</param>
internal sealed class TableFeed(ITrialQueueGrain queue, string incarnation, long sent)
{
    private const int CallsAtOnce = 1024;

    private readonly List<WorkerCall> calls = [];

    /// <inheritdoc cref="StudyResult.TrialsWithoutPoint"/>
    public long WithoutPoint { get; private set; }

    public void Add(IEnumerable<IslandReport?> reports) =>
        calls.AddRange(reports.SelectMany(each => each?.Calls ?? []));

    /// <summary>Sends the calls up to that count of evaluations. One send follows another.</summary>
    public async Task SendAsync(long evaluations)
    {
        do
        {
            WorkerCall[] part = [.. calls.Take((int)Math.Min(CallsAtOnce, evaluations - sent))];
            WithoutPoint = await queue.RecordAsync(new CountedCalls(incarnation, sent, part));
            calls.RemoveRange(0, part.Length);
            sent += part.Length;
        }
        while (sent < evaluations);
    }

    /// <summary>Completes the table at the study's end, and gives the rows beyond those that were counted.</summary>
    public async Task<List<TableRow>> CompleteAsync(long evaluations)
    {
        await SendAsync(evaluations);
        WithoutPoint = await queue.CompleteAsync(incarnation);
        return await ReadAsync(evaluations).ToListAsync();
    }

    /// <summary>Writes the rows that the attempt starts from into an empty log.</summary>
    public async Task FillAsync(EvaluationLog log)
    {
        await SendAsync(sent);
        IAsyncEnumerable<TrialRecord> trials = ReadAsync(0).Take((int)sent).Select((row, i) => row.ToRecord(i + 1));
        await foreach (TrialRecord[] part in trials.Chunk(TrialPage.Largest))
        {
            await Task.Run(() => log.Append(part));
        }
    }

    private IAsyncEnumerable<TableRow> ReadAsync(long after) =>
        RowPage.ReadAllAsync(place => queue.ReadStoredAsync(incarnation, place, TrialPage.Largest), after);
}
