using System.Collections.Concurrent;
using System.Diagnostics;
using ChaosOpt.Silo.Server;
using ChaosOpt.Silo.Tests.Simulation;

namespace ChaosOpt.Measurements.Cluster;

/// <summary>The tests' fault simulation, on many more seeds. It fails where a schedule does.</summary>
internal static class FaultsSuite
{
    /// <summary>A seed does not fix the order of threads, so its failure may need some tries to come again.</summary>
    private const int Repeats = 20;

    /// <param name="arguments">A count of schedules, <c>seed N</c>, or <c>without</c> a safeguard.</param>
    public static async Task RunAsync(string[] arguments)
    {
        (IEnumerable<int>? seeds, StoreFlaw flaw) = arguments switch
        {
            [] => (Enumerable.Range(0, 1000), StoreFlaw.None),
            [var text] when Read(text) is > 0 and int count => (Enumerable.Range(0, count), StoreFlaw.None),
            ["seed", var text] when Read(text) is { } seed => (Enumerable.Repeat(seed, Repeats), StoreFlaw.None),
            ["without", "fencing"] => (Enumerable.Range(0, 100), StoreFlaw.NoFencing),
            ["without", "journal"] => (Enumerable.Range(0, 100), StoreFlaw.NoJournal),
            _ => (null, StoreFlaw.None),
        };
        if (seeds is null)
        {
            Console.Error.WriteLine("Give a number of schedules, 'seed N', 'without fencing' or 'without journal'.");
            Environment.ExitCode = 2;
            return;
        }

        PoolTuning.Apply();
        var watch = Stopwatch.StartNew();
        ConcurrentQueue<Outcome> outcomes = [];
        int ended = 0;
        await using var simulation = new FaultSimulation(flaw);

        // The first Ctrl+C lets the schedules under way end, and reports.
        bool isInterrupted = false;
        Console.CancelKeyPress += (_, press) => (press.Cancel, isInterrupted) = (!isInterrupted, true);
        IEnumerable<Schedule> schedules = seeds.TakeWhile(_ => !isInterrupted).Select(Schedule.Draw);
        await simulation.RunAsync(schedules, 8 * Environment.ProcessorCount, Note, CancellationToken.None);
        Report([.. outcomes], watch.Elapsed);
        Environment.ExitCode = outcomes.Any(each => each.Failure is not null) ? 1 : 0;

        void Note(Outcome outcome)
        {
            outcomes.Enqueue(outcome);
            int count = Interlocked.Increment(ref ended);
            if (outcome.Failure is not null || outcome.NeededReminder)
            {
                Console.Error.WriteLine(outcome);
            }

            if (count % 50 == 0)
            {
                Console.Error.WriteLine($"{count} schedules have ended.");
            }
        }
    }

    private static int? Read(string text) => int.TryParse(text, out int number) && number >= 0 ? number : null;

    private static void Report(Outcome[] outcomes, TimeSpan time)
    {
        FaultKind[] fired = [.. outcomes.SelectMany(each => each.Fired)];
        int drawn = outcomes.Sum(each => each.Schedule.Faults.Count);
        Outcome[] failed = [.. outcomes.Where(each => each.Failure is not null)];
        Console.WriteLine("| what | measured |");
        Console.WriteLine("| --- | --- |");
        ClusterSuite.Row("passed", $"{outcomes.Length - failed.Length:N0} of {outcomes.Length:N0}");
        foreach (IGrouping<Promise?, Outcome> alike in failed.GroupBy(each => each.Broken))
        {
            IEnumerable<int> seeds = alike.Select(each => each.Schedule.Seed).Order();
            ClusterSuite.Row($"failed: {alike.Key?.ToString() ?? "an error"}", $"seeds {string.Join(", ", seeds)}");
        }

        ClusterSuite.Row("waited for the reminder", $"{outcomes.Count(each => each.NeededReminder)}");
        ClusterSuite.Row("faults that struck", $"{fired.Length:N0} of {drawn:N0}");
        foreach (FaultKind kind in Enum.GetValues<FaultKind>())
        {
            ClusterSuite.Row($"{kind}", $"{fired.Count(each => each == kind):N0}");
        }

        TimeSpan processor = Environment.CpuUsage.TotalTime;
        ClusterSuite.Row("time", $"{time.TotalSeconds:N0} s, and {processor.TotalSeconds:N0} s of processor time");
    }
}
