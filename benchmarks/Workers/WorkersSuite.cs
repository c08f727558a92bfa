using System.Diagnostics;
using ChaosOpt.Client;
using ChaosOpt.Measurements.Cluster;
using ChaosOpt.Numerics;
using static System.FormattableString;

namespace ChaosOpt.Measurements.Workers;

/// <summary>How much of their time the workers of a cluster spend in a slow objective.</summary>
internal static class WorkersSuite
{
    private static readonly TimeSpan MeanCall = TimeSpan.FromMilliseconds(500);

    private static readonly Row[] Rows =
    [
        new("auto", 8, 240, Spread: 0, AnswerOrder.Proposal),
        new("auto", 8, 240, Spread: 1, AnswerOrder.Proposal),
        new("auto", 8, 240, Spread: 1, AnswerOrder.Arrival),
        new("auto", 32, 1000, Spread: 0, AnswerOrder.Proposal),
        new("auto", 32, 1000, Spread: 1, AnswerOrder.Arrival),
        new("de", 32, 1000, Spread: 1, Order: null),
        new("de", 32, 1000, Spread: 1, AnswerOrder.Arrival),
        new("pso", 32, 1000, Spread: 1, Order: null),
        new("pso", 32, 1000, Spread: 1, AnswerOrder.Arrival),
    ];

    /// <summary>Prints each row whose algorithm is named, or else all, as a Markdown table.</summary>
    public static async Task RunAsync(string[] names)
    {
        using var testbed = new Testbed();
        testbed.StartDatabase();
        await testbed.GrowToAsync(ClusterSuite.Silos);
        await using ChaosOptClient client = await testbed.ConnectAsync();

        // Every silo compiles the code of a worker study first.
        await Task.WhenAll(Enumerable.Range(0, 6).Select(run =>
            BusyTimeAsync(client, new Row("auto", 8, 100 + run, 0, AnswerOrder.Proposal), TimeSpan.Zero)));
        Console.WriteLine("| algorithm | workers | calls | σ | order | time | utilization |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- |");
        foreach (Row row in Rows.Where(row => names is [] || names.Contains(row.Algorithm)))
        {
            long start = Stopwatch.GetTimestamp();
            TimeSpan busy = await BusyTimeAsync(client, row, MeanCall);
            TimeSpan time = Stopwatch.GetElapsedTime(start);
            string order = row.Order?.ToString().ToLowerInvariant() ?? "generations";
            Console.WriteLine(
                Invariant($"| `{row.Algorithm}` | {row.Workers} | {row.Calls:N0} | {row.Spread} | {order} ")
                + Invariant($"| {time.TotalSeconds:F1} s | {100 * busy / (row.Workers * time):F0}% |"));
        }
    }

    /// <summary>Runs the row's study, and gives the sum of its calls' times.</summary>
    private static async Task<TimeSpan> BusyTimeAsync(ChaosOptClient client, Row row, TimeSpan mean)
    {
        var study = new Study
        {
            Name = Invariant($"sleep {row.Spread}"),
            Seed = 1,
            Objective = new ExternalObjective(),
            Variables = [Variable.Real("x", -5, 5) with { Size = 8 }],
            Search = new SearchSettings
            {
                Algorithm = row.Algorithm,
                Concurrency = row.Order is null ? null : row.Workers,
                Order = row.Order ?? default,
            },
            Stop = new StopRules { Evaluations = row.Calls },
        };
        (long calls, long ticks) = (0, 0);
        string id = (await client.SubmitAsync(study)).Id;
        await Task.WhenAll(Enumerable.Range(0, row.Workers).Select(_ => client.WorkAsync(id, Sleep)));
        return TimeSpan.FromTicks(ticks);

        Answer Sleep(Point point)
        {
            // The n-th call takes equally long in every row.
            double normal = new RandomStream(1, Interlocked.Increment(ref calls)).NextNormal();
            TimeSpan time = mean * Math.Exp((row.Spread * normal) - (row.Spread * row.Spread / 2));
            Thread.Sleep(time);
            Interlocked.Add(ref ticks, time.Ticks);
            double[] x = point.Vector("x");
            return x.Zip(x.Skip(1), (a, b) => (100 * Math.Pow(b - (a * a), 2)) + Math.Pow(1 - a, 2)).Sum();
        }
    }

    /// <summary>One measurement. Its study's concurrency is the number of workers, unless it has no order.</summary>
    private sealed record Row(string Algorithm, int Workers, long Calls, double Spread, AnswerOrder? Order);
}
