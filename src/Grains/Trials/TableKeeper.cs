using ChaosOpt.Evaluation;
using ChaosOpt.Grains.Computing;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Rounds;
using ChaosOpt.Trials;

namespace ChaosOpt.Grains.Trials;

/// <summary>
/// Moves a study's answers from its journal to its table, each once, in the order in which the coordinator has counted
/// them. Readers see the table followed by the answers that are not in it yet, so none is ever out of sight.
/// </summary>
/// <param name="table">The table.</param>
/// <param name="registry">The journal's answers.</param>
/// <param name="study">The study.</param>
internal sealed class TableKeeper(TrialTable table, TrialRegistry registry, QueuedStudy study)
{
    private readonly SerialQueue changes = new();

    /// <summary>The keys of the study's own rows, as far as the table has been read.</summary>
    private readonly HashSet<Guid> tabled = [];

    private long rows = study.Inherited;
    private long withoutPoint;

    /// <summary>The journal's answers before this one are all in the table.</summary>
    private int firstUntabled;

    /// <summary>How many answers there were at the last replay.</summary>
    private int recovered;

    private bool isClosed;

    /// <inheritdoc cref="ITrialQueueGrain.RecordAsync"/>
    public Task<long> RecordAsync(CountedCalls counted) => changes.TakeAsync(async () =>
    {
        StudyPlan plan = await study.Plan();
        await CatchUpAsync();
        if (rows < counted.Before)
        {
            // Version 0.1.0 counted these, and kept no table.
            await AppendAsync([.. (await UntabledAsync(inOrder: true)).Take((int)(counted.Before - rows))]);
        }

        await AppendAsync(
        [
            .. from call in counted.Calls
               where !tabled.Contains(call.Key)
               select call.ToRow(Find(call), plan.Problem.Layout),
        ]);
        return withoutPoint;
    });

    /// <summary>Appends the answers that no island has counted. Gives how many rows have no point.</summary>
    public Task<long> CompleteAsync() => changes.TakeAsync(async () =>
    {
        await CatchUpAsync();
        await AppendAsync(await UntabledAsync(inOrder: true));
        return withoutPoint;
    });

    /// <summary>Waits for the write under way, and makes no other.</summary>
    public Task CloseAsync() => changes.TakeAsync(() => Task.FromResult(isClosed = true));

    public Task<RowPage> ReadAsync(long after, int most) => changes.TakeAsync(async () =>
    {
        await CatchUpAsync();
        List<TableRow> page = after < rows ? await table.ReadAsync(after, most) : [];
        long total = study.Inherited + registry.Answers.Count;
        if (after + page.Count >= rows && page.Count < most)
        {
            int skipped = (int)Math.Clamp(after - rows, 0, int.MaxValue);
            page.AddRange((await UntabledAsync(inOrder: false)).Skip(skipped).Take(most - page.Count));
        }

        return new RowPage([.. page], Math.Max(total, rows), rows);
    });

    private static TableRow Judge(StudyPlan plan, JournalEntry entry)
    {
        // With no point, only the answer's own value and constraints can be judged.
        Answer answer = entry.Answer;
        answer = entry.Origin is { } origin ? plan.Problem.Answers!.Complete(origin.Point.SlotsIn(plan.Problem.Layout), answer)
            : new Answer(answer.Value, [.. new double[plan.Problem.Constraints.Count], .. answer.Constraints], answer.Failure);
        return TableRow.Of(entry, answer, plan.Problem.Judge(answer));
    }

    private JournalEntry Find(WorkerCall call) =>
        registry.Find(call.Key) ?? throw new InvalidOperationException("Another queue has taken over the study.");

    /// <summary>Reads what earlier activations, or writes that seemed to fail, have left in the table.</summary>
    private async Task CatchUpAsync()
    {
        while (rows < await table.CountAsync())
        {
            Note(await table.ReadAsync(rows, int.MaxValue));
        }
    }

    private async Task AppendAsync(IReadOnlyList<TableRow> fresh)
    {
        if (isClosed)
        {
            throw new InvalidOperationException("The study has ended.");
        }

        await table.AppendAsync(rows, fresh);
        Note(fresh);
    }

    private void Note(IReadOnlyList<TableRow> stored)
    {
        tabled.UnionWith(stored.Select(row => row.Entry.Key));
        rows += stored.Count;
        withoutPoint += stored.Count(row => row.Entry.Origin is null);
    }

    /// <param name="inOrder">Whether to order them by round and proposal, as opposed to their arrival.</param>
    private async Task<TableRow[]> UntabledAsync(bool inOrder)
    {
        while (firstUntabled < registry.Answers.Count && tabled.Contains(registry.Answers[firstUntabled].Key))
        {
            firstUntabled++;
        }

        if (!Untabled().Any())
        {
            return [];
        }

        StudyPlan plan = await study.Plan();
        if (registry.Answers.Skip(recovered).Any(entry => entry.Origin is null && !tabled.Contains(entry.Key)))
        {
            await RecoverPointsAsync(plan);
        }

        IEnumerable<JournalEntry> entries = inOrder
            ? Untabled().OrderBy(entry => (entry.Round, entry.Origin?.Island, entry.Origin?.Number))
            : Untabled();
        return [.. entries.Select(entry => Judge(plan, entry))];

        IEnumerable<JournalEntry> Untabled() =>
            registry.Answers.Skip(firstUntabled).Where(entry => !tabled.Contains(entry.Key));
    }

    private async Task RecoverPointsAsync(StudyPlan plan)
    {
        JournalEntry[] journal = [.. registry.Answers];
        foreach (JournalEntry entry in await study.Pool.Run(study.Key.Id, () => PointRecovery.Run(plan, journal)))
        {
            if (entry.Origin is { } origin)
            {
                registry.Identify(entry.Key, origin);
            }
        }

        if (study.Best is { } best)
        {
            registry.Identify(TrialKey.Of(best.SlotsIn(plan.Problem.Layout)), new TrialOrigin(best, 0, null, null));
        }

        recovered = journal.Length;
    }
}

/// <summary>What a queue knows of its study.</summary>
/// <param name="Key">The submission.</param>
/// <param name="Inherited">How many rows of its table it has taken over.</param>
/// <param name="Best">The best point that its record held when the queue opened.</param>
/// <param name="Plan">Gives its plan.</param>
/// <param name="Pool">Where a replay runs.</param>
internal sealed record QueuedStudy(
    StudyKey Key, long Inherited, Point? Best, Func<Task<StudyPlan>> Plan, ComputePool Pool);
