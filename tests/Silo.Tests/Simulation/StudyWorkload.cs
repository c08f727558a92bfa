using System.Collections.Concurrent;
using ChaosOpt.Client.Operations;
using ChaosOpt.Grains.Index;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Studies;
using ChaosOpt.Rounds;
using ChaosOpt.Tests.Trials;
using ChaosOpt.Trials;
using static System.FormattableString;

namespace ChaosOpt.Silo.Tests.Simulation;

/// <summary>Studies, of which each continues from the one before. Runs in process are their oracle.</summary>
/// <param name="Kind">Their kind.</param>
/// <param name="Steps">About how many messages and writes they take with no fault.</param>
/// <param name="Studies">The studies.</param>
/// <param name="Workers">How many workers evaluate them; 0 for a formula.</param>
internal sealed record StudyWorkload(WorkloadKind Kind, int Steps, Study[] Studies, int Workers) : Workload(Kind, Steps)
{
    public override async Task<Func<Task>> RunAsync(SimulatedCluster cluster, Caller caller, Watchdog watchdog)
    {
        var client = new StudyOperations(caller);
        List<Func<Task>> checks = [];
        CheckedStudy? parent = null;
        foreach ((int link, Study study) in Studies.Index())
        {
            var run = new CheckedStudy(Invariant($"study-{cluster.Uses}-{link}"), study, cluster, client, watchdog);
            await run.RunAsync(parent, Workers);
            checks.Add((parent = run).CheckStoredAsync);
        }

        return () => Task.WhenAll(checks.Select(check => check()));
    }

    public override string ToString() =>
        Invariant($"{Kind} with {Workers} workers, {string.Join(", then ", Studies.Select(Describe))}");

    private static string Describe(Study study) =>
        Invariant($"{study.Search.Algorithm} on {study.Search.Islands} islands to {study.Stop.Evaluations}");

    private sealed class CheckedStudy(
        string id, Study study, SimulatedCluster cluster, StudyOperations client, Watchdog watchdog)
    {
        /// <summary>The points that have been handed out, and those of them whose answers were acknowledged.</summary>
        private readonly ConcurrentDictionary<string, bool> asked = [], acknowledged = [];

        private readonly CancellationToken stop = watchdog.Token;
        private string expected = "";
        private string[] expectedPoints = [];

        private string Id => id;

        private StudyRecord? Stored => cluster.Store.Peek<StudyRecord>("study", GrainId.Create("study", $"study/{id}"));

        public async Task RunAsync(CheckedStudy? parent, int workers)
        {
            List<TableRow>? inherited = parent is null ? null : await client.CallAsync(
                parent.Id,
                async grain => await Continuation.ReadAsync(cluster.Grains, await grain.WaitAsync(TimeSpan.Zero)),
                stop);
            foreach (string point in parent?.acknowledged.Keys ?? [])
            {
                asked[point] = acknowledged[point] = true;
            }

            await RunInProcessAsync(inherited, parent?.expectedPoints ?? [], workers > 0);
            await client.SubmitAsync(study, id, parent?.Id, stop);

            // A client's call would wake the study, which must go on without one.
            Task ending = watchdog.UntilAsync(
                $"the end of {id}",
                () => Stored?.Result.Status != StudyStatus.Running,
                () => (Stored?.Result.Evaluations ?? 0) + acknowledged.Count);
            await foreach (Task part in Task.WhenEach([ending, .. Enumerable.Range(1, workers).Select(WorkAsync)]))
            {
                await part;
            }

            Check("The result", await client.WaitForResultAsync(id, stop));
            GrainId shard =
                await client.CallAsync(id, _ => Task.FromResult(cluster.Grains.IndexOf(id).GetGrainId()), stop);
            await watchdog.UntilAsync(
                $"the entry of {id} to close",
                () => cluster.Store.Peek<StoredIndex>("index", shard)?.Lines.All(line => !line.IsOpen) == true);
        }

        public async Task CheckStoredAsync()
        {
            Check("The stored result", Stored?.Result);
            if (study.Objective is WorkerObjective)
            {
                List<TrialRecord> table = await client.Trials.ReadAsync(id, stop).ToListAsync(stop);
                string points = Lines(table.Select(row => $"{row.Variables}"));
                AssertSame(Promise.UnbrokenResult, "The trial table", Lines(expectedPoints), points);
                AssertSame(Promise.Budget, "The list of calls", points, Lines(asked.Keys));
            }

            static string Lines(IEnumerable<string> points) => string.Join('\n', points.Order(StringComparer.Ordinal));
        }

        private async Task RunInProcessAsync(List<TableRow>? inherited, string[] known, bool hasWorkers)
        {
            var plan = StudyPlan.Create(study);
            var run = new LocalRun(inherited is null ? plan : plan.Continue(inherited));
            ConcurrentQueue<string> points = new(known);
            await using LocalSession? session = hasWorkers ? new LocalSession(run, stop) : null;
            StudyResult result = await (session is null
                ? run.RunAsync(stop)
                : WorkLoop.RunAsync(session, WorkerStudies.Delayed(WorkerStudies.Steps, points), 1, stop));
            (expected, expectedPoints) = (WorkerStudies.Essence(result with { Id = id }), [.. points]);
        }

        private void Check(string what, StudyResult? result)
        {
            if (result?.Evaluations > study.Stop.Evaluations)
            {
                throw new BrokenPromiseException(Promise.Budget, Invariant($"{id} made {result.Evaluations} calls."));
            }

            AssertSame(Promise.UnbrokenResult, what, expected, result is null ? null : WorkerStudies.Essence(result));
        }

        /// <param name="most">How many trials this worker takes at once.</param>
        private async Task WorkAsync(int most)
        {
            await using TrialSession session = await client.JoinAsync(id, stop);
            while (true)
            {
                // An answer that is acknowledged while a trial is on its way here cannot call that trial back.
                HashSet<string> before = [.. acknowledged.Keys];
                if (await session.AskAsync(most, stop) is not [_, ..] trials)
                {
                    return;
                }

                await Task.WhenAll(trials.Select(trial => AnswerAsync(session, trial, before)));
            }
        }

        private async Task AnswerAsync(TrialSession session, Trial trial, HashSet<string> acknowledgedBefore)
        {
            string point = $"{trial.Point}";
            if (acknowledgedBefore.Contains(point))
            {
                throw new BrokenPromiseException(Promise.NoAnswerAskedAgain, $"{id} asks again for {point}.");
            }

            if (asked.TryAdd(point, true) && asked.Count > study.Stop.Evaluations)
            {
                throw new BrokenPromiseException(Promise.Budget, Invariant($"{id} asks for {asked.Count} points."));
            }

            await session.TellAsync(trial, WorkerStudies.Steps(trial.Point), stop);
            acknowledged[point] = true;
        }
    }
}
