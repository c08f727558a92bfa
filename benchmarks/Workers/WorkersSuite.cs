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
        new("auto", 8, 240, Spread: 1, AnswerOrder.Arrival, Draws: 5),
        new("auto", 32, 1000, Spread: 0, AnswerOrder.Proposal),
        new("auto", 32, 1000, Spread: 1, AnswerOrder.Arrival, Draws: 5),
        new("de", 32, 1000, Spread: 1, Order: null),
        new("de", 32, 1000, Spread: 1, AnswerOrder.Arrival),
        new("pso", 32, 1000, Spread: 1, Order: null),
        new("pso", 32, 1000, Spread: 1, AnswerOrder.Arrival),
    ];

    /// <summary>Prints each row whose algorithm and order fit the words, as a Markdown table.</summary>
    public static async Task RunAsync(string[] words)
    {
        using var testbed = new Testbed();
        testbed.StartDatabase();
        await testbed.GrowToAsync(ClusterSuite.Silos);
        await using ChaosOptClient client = await testbed.ConnectAsync();

        // Every silo compiles the code of a worker study first.
        await Task.WhenAll(Enumerable.Range(0, 6).Select(run =>
            RunAsync(client, new Row("auto", 8, 100, 0, AnswerOrder.Proposal), run, new TimeSpan[100])));
        Console.WriteLine("| algorithm | workers | calls | σ | order | draws | utilization | limit |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- | --- |");
        foreach (Row row in Rows.Where(row => words.All(word => word == row.Algorithm || word == row.OrderName)))
        {
            (double share, double limit) = (0, 0);
            for (int draw = 1; draw <= row.Draws; draw++)
            {
                TimeSpan[] times = Draw(row, draw);
                long start = Stopwatch.GetTimestamp();
                await RunAsync(client, row, draw, times);
                double busy = times.Sum(time => time.TotalSeconds) / row.Workers / row.Draws;
                share += busy / Stopwatch.GetElapsedTime(start).TotalSeconds;
                limit += busy / EndWithoutWaits(times, row.Workers);
            }

            Console.WriteLine(
                Invariant($"| `{row.Algorithm}` | {row.Workers} | {row.Calls:N0} | {row.Spread} | {row.OrderName} ")
                + Invariant($"| {row.Draws} | {100 * share:F0}% | {100 * limit:F0}% |"));
        }
    }

    /// <summary>The calls' times, in the order of their starts. A draw gives every row the same.</summary>
    private static TimeSpan[] Draw(Row row, int draw) =>
    [
        .. from call in Enumerable.Range(1, row.Calls)
           let normal = new RandomStream(draw, call).NextNormal()
           select MeanCall * Math.Exp((row.Spread * normal) - (row.Spread * row.Spread / 2)),
    ];

    /// <summary>When the last call would end if each started the moment that a worker is free.</summary>
    private static double EndWithoutWaits(TimeSpan[] times, int workers)
    {
        double[] ends = new double[workers];
        foreach (TimeSpan time in times)
        {
            ends[Array.IndexOf(ends, ends.Min())] += time.TotalSeconds;
        }

        return ends.Max();
    }

    private static async Task RunAsync(ChaosOptClient client, Row row, int seed, TimeSpan[] times)
    {
        var study = new Study
        {
            Name = Invariant($"sleep {row.Spread}"),
            Seed = seed,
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
        int calls = 0;
        string id = (await client.SubmitAsync(study)).Id;
        await Task.WhenAll(Enumerable.Range(0, row.Workers).Select(_ => client.WorkAsync(id, Sleep)));

        Answer Sleep(Point point)
        {
            Thread.Sleep(times[Interlocked.Increment(ref calls) - 1]);
            double[] x = point.Vector("x");
            return x.Zip(x.Skip(1), (a, b) => (100 * Math.Pow(b - (a * a), 2)) + Math.Pow(1 - a, 2)).Sum();
        }
    }

    /// <summary>One measurement. Its study's concurrency is the number of workers, unless it has no order.</summary>
    private sealed record Row(
        string Algorithm, int Workers, int Calls, double Spread, AnswerOrder? Order, int Draws = 1)
    {
        public string OrderName => Order?.ToString().ToLowerInvariant() ?? "generations";
    }
}
