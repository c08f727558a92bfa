using System.Diagnostics;
using ChaosOpt.Client;
using ChaosOpt.Measurements.Cluster;
using static System.FormattableString;

namespace ChaosOpt.Measurements.Workers;

/// <summary>How much of their time eight workers of a cluster spend in a slow objective.</summary>
internal static class WorkersSuite
{
    private const int Workers = 8;

    private static readonly TimeSpan Call = TimeSpan.FromMilliseconds(200);

    private static readonly (string Algorithm, int Islands)[] Searches =
        [("de", 1), ("pso", 1), ("de", 4), ("auto", 1), ("alopex", 1), ("alopex", 8)];

    /// <summary>Prints a row for each search whose algorithm is named, or else for all, as a Markdown table.</summary>
    public static async Task RunAsync(string[] names)
    {
        using var testbed = new Testbed();
        testbed.StartDatabase();
        await testbed.GrowToAsync(ClusterSuite.Silos);
        await using ChaosOptClient client = await testbed.ConnectAsync();
        await RunAsync(client, Rosenbrock("de", islands: 3, budget: 500), TimeSpan.Zero);
        Console.WriteLine("| algorithm | islands | calls | time | utilization |");
        Console.WriteLine("| --- | --- | --- | --- | --- |");
        foreach ((string algorithm, int islands) in Searches.Where(row => names is [] || names.Contains(row.Algorithm)))
        {
            // A lone walk keeps one worker busy, and would take minutes to say so.
            long budget = (algorithm, islands) is ("alopex", 1) ? 50 : 800;
            long start = Stopwatch.GetTimestamp();
            long calls = await RunAsync(client, Rosenbrock(algorithm, islands, budget), Call);
            TimeSpan time = Stopwatch.GetElapsedTime(start);
            double share = calls * Call / (Workers * time);
            Console.WriteLine(
                Invariant($"| `{algorithm}` | {islands} | {calls} | {time.TotalSeconds:F1} s | {100 * share:F0}% |"));
        }
    }

    private static Study Rosenbrock(string algorithm, int islands, long budget) => new()
    {
        Name = "sleep",
        Seed = 1,
        Objective = new ExternalObjective(),
        Variables = [Variable.Real("x", -5, 5) with { Size = 8 }],
        Search = new SearchSettings { Algorithm = algorithm, Islands = islands },
        Stop = new StopRules { Evaluations = budget },
    };

    /// <summary>Gives the study's evaluations.</summary>
    private static async Task<long> RunAsync(ChaosOptClient client, Study study, TimeSpan sleep)
    {
        string id = (await client.SubmitAsync(study)).Id;
        StudyResult[] results =
            await Task.WhenAll(Enumerable.Range(0, Workers).Select(_ => client.WorkAsync(id, Sleep)));
        return results[0].Evaluations;

        Answer Sleep(Point point)
        {
            Thread.Sleep(sleep);
            double[] x = point.Vector("x");
            return x.Zip(x.Skip(1), (a, b) => (100 * Math.Pow(b - (a * a), 2)) + Math.Pow(1 - a, 2)).Sum();
        }
    }
}
