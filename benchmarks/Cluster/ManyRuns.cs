using System.Diagnostics;
using System.Globalization;
using ChaosOpt.Client;

namespace ChaosOpt.Measurements.Cluster;

/// <summary>The silos' memory during an experiment of many small runs, and where their processor time goes.</summary>
internal static class ManyRuns
{
    private const int Parts = 10;

    /// <summary>Four algorithms on five problems, for each seed.</summary>
    private const int RunsPerSeed = 20;

    public static async Task RunAsync(Testbed testbed)
    {
        string size = Environment.GetEnvironmentVariable("BENCH_RUNS") ?? "100000";
        int runs = int.Parse(size, CultureInfo.InvariantCulture);
        Experiment experiment = ExperimentFile.Parse($"""
            algorithms = ["auto", "cma-es", "de", "pso"]
            problems = ["rastrigin", "rosenbrock", "ackley", "griewank", "bbob-f15"]
            dimensions = 5
            budget = "1000 * D"
            seeds = {Math.Max(1, runs / RunsPerSeed)}
            """);
        await using ChaosOptClient client = await testbed.ConnectAsync();
        (TimeSpan all, TimeSpan computing) = (testbed.ProcessorTime, ComputingTime(testbed));
        ExperimentState state = await client.Experiments.SubmitAsync(experiment);
        long[] peaks = new long[Parts];
        await foreach (ExperimentState next in client.Experiments.WatchAsync(state.Id))
        {
            int part = Math.Min(Parts - 1, Parts * next.Done / next.Runs);
            (state, peaks[part]) = (next, Math.Max(peaks[part], testbed.ResidentBytes));
        }

        (all, computing) = (testbed.ProcessorTime - all, ComputingTime(testbed) - computing);
        long[] seen = [.. peaks.Where(peak => peak > 0)];
        ClusterSuite.Row(
            $"peak memory of all silos, in each tenth of an experiment of {state.Runs:N0} runs",
            $"**{(double)seen[^1] / seen[seen.Length / 2]:0.00} ×** from the middle to the end: "
            + $"{string.Join(", ", seen.Select(peak => $"{peak / 1e6:0}"))} MB");
        ClusterSuite.Row(
            "the share of the silos' processor time in those runs",
            $"**{computing / all:0%}** of {all.TotalSeconds:0} s; {computing.TotalMilliseconds / state.Runs:0.0} ms "
            + $"a run, and {state.Runs / state.ElapsedSeconds:N0} runs a second");
        await client.Experiments.DeleteAsync(state.Id);
    }

    /// <summary>
    /// The processor time of the threads that compute runs, which Linux alone can name. A run's own clock would also
    /// count the time in which its thread waited for a processor.
    /// </summary>
    private static TimeSpan ComputingTime(Testbed testbed) => new(testbed.Silos.Values.Sum(silo =>
    {
        silo.Refresh();
        return silo.Threads.Cast<ProcessThread>()
            .Where(thread => NameOf(silo, thread).StartsWith("chaosopt comp", StringComparison.Ordinal))
            .Sum(thread => thread.TotalProcessorTime.Ticks);
    }));

    private static string NameOf(Process silo, ProcessThread thread)
    {
        try
        {
            return File.ReadAllText($"/proc/{silo.Id}/task/{thread.Id}/comm");
        }
        catch (IOException)
        {
            // The thread has ended, which those that compute never do.
            return "";
        }
    }
}
