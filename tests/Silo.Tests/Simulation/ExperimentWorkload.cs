using System.Text;
using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Experiments;
using ChaosOpt.Grains.Experiments;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Silo.Tests.Simulation;

/// <summary>An experiment of tiny runs, on one stored page or two. The same runs in process are its oracle.</summary>
/// <param name="Steps">About how many messages and writes it takes with no fault.</param>
/// <param name="Algorithm">What it compares with random search.</param>
/// <param name="Seeds">A quarter of its runs.</param>
internal sealed record ExperimentWorkload(int Steps, string Algorithm, int Seeds)
    : Workload(WorkloadKind.Experiment, Steps)
{
    private string Definition => Invariant($$"""
        algorithms = ["{{Algorithm}}", { name = "random", label = "baseline" }]
        problems = ["sphere", "rastrigin"]
        dimensions = 2
        seeds = {{Seeds}}
        budget = 30
        """);

    public override async Task<Func<Task>> RunAsync(SimulatedCluster cluster, Caller caller, Watchdog watchdog)
    {
        string id = Invariant($"experiment-{cluster.Uses}");
        var client = new ExperimentClient(caller);
        ExperimentState state = await client.SubmitAsync(id, Definition, watchdog.Token);
        await watchdog.UntilAsync(
            "the end of the experiment", () => Stored()?.Status != StudyStatus.Running, () => Stored()?.Done ?? 0);
        return async () =>
        {
            var runs = new RunList(ExperimentFile.Parse(Definition));
            List<RunRecord> expected = [];
            while (expected.Count < state.Runs)
            {
                expected.Add(await ExperimentRun.RunAsync(runs, expected.Count, new(), watchdog.Token));
            }

            AssertSame(
                Promise.UnbrokenResult,
                "The stored state",
                Invariant($"{StudyStatus.Completed} {state.Runs}"),
                Invariant($"{Stored()?.Status} {Stored()?.Done}"));
            AssertSame(
                Promise.UnbrokenResult,
                "The list of runs",
                Timeless(expected),
                Timeless(await client.ReadAsync(state, watchdog.Token)));

            // Sweeps would wake it during the cluster's next schedules.
            await client.DeleteAsync(id, watchdog.Token);
        };

        ExperimentRecord? Stored() =>
            cluster.Store.Peek<ExperimentRecord>("experiment", GrainId.Create("experiment", $"experiment/{id}"));
    }

    public override string ToString() => Invariant($"Experiment of {4 * Seeds} runs with {Algorithm}");

    private static string Timeless(IEnumerable<RunRecord> records) =>
        Encoding.UTF8.GetString(StateJson.Write(records.Select(each => each with { ElapsedSeconds = 0 }).ToArray()));
}
