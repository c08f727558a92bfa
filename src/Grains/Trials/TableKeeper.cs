using ChaosOpt.Evaluation;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Problems;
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
            await AppendAsync(await UntabledAsync(entries => InOrder(entries).Take((int)(counted.Before - rows))));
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
        await AppendAsync(await UntabledAsync(InOrder));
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
            page.AddRange(await UntabledAsync(entries => entries.Skip(skipped).Take(most - page.Count)));
        }

        return new RowPage([.. page], Math.Max(total, rows), rows);
    });

    private static IEnumerable<JournalEntry> InOrder(IEnumerable<JournalEntry> entries) =>
        entries.OrderBy(entry => (entry.Round, entry.Origin?.Island, entry.Origin?.Number));

    private static TableRow Judge(Problem problem, JournalEntry entry)
    {
        // With no point, only the answer's own value and constraints can be judged.
        Answer given = entry.Answer;
        Answer taken = entry.Origin is { } origin
            ? problem.Answers!.Complete(origin.Point.SlotsIn(problem.Layout), given)
            : new Answer(given.Value, [.. new double[problem.Constraints.Count], .. given.Constraints], given.Failure);
        return TableRow.Of(entry, taken, problem.Judge(taken));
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

    /// <summary>The rows of some of the answers that are not in the table.</summary>
    /// <param name="choose">Is given all of them, in the order of their arrival.</param>
    private async Task<TableRow[]> UntabledAsync(Func<IEnumerable<JournalEntry>, IEnumerable<JournalEntry>> choose)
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

        return [.. choose(Untabled()).Select(entry => Judge(plan.Problem, entry))];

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
