using System.Diagnostics;
using ChaosOpt.Client;

namespace ChaosOpt.Measurements.Cluster;

/// <summary>Many studies at once, and how soon a second client's calls for a status are answered meanwhile.</summary>
internal static class Load
{
    private const int Burst = 1000;

    /// <summary>More than the silos run at once, so that every place is taken and some queue.</summary>
    private const int Endless = 120;

    private static readonly TimeSpan ProbeInterval = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan BusyTime = TimeSpan.FromSeconds(20);

    public static async Task BurstAsync(Testbed testbed)
    {
        await using ChaosOptClient client = await testbed.ConnectAsync();
        await using ChaosOptClient prober = await testbed.ConnectAsync();
        Study[] studies = [.. Enumerable.Range(1, Burst).Select(Small)];
        List<string> ids = [(await prober.SubmitAsync(Small(0))).Id];
        await prober.WaitForResultAsync(ids[0]);

        TimeSpan idle = testbed.ProcessorTime;
        var watch = Stopwatch.StartNew();
        double submitted = 0;
        Task<StudyResult[]> all = Task.WhenAll(studies.Select(async study =>
        {
            string id = (await client.SubmitAsync(study)).Id;
            lock (ids)
            {
                ids.Add(id);
                submitted = watch.Elapsed.TotalSeconds;
            }

            return await client.WaitForResultAsync(id);
        }));
        string latency = await ProbeAsync(prober, ids, all);
        (double finished, double work) = (watch.Elapsed.TotalSeconds, (testbed.ProcessorTime - idle).TotalSeconds);

        HashSet<string> listed = await client.ListAsync(StudyStatus.Completed).Select(each => each.Id).ToHashSetAsync();
        int whole = studies.Zip(await all).Count(pair => listed.Contains(pair.Second.Id)
            && (Optimizer.Run(pair.First) with { ElapsedSeconds = pair.Second.ElapsedSeconds }).ToJson()
                == pair.Second.ToJson());
        ClusterSuite.Row(
            $"{Burst:N0} small studies submitted at once",
            $"**{whole:N0}** completed, listed and equal to the result in process; "
            + $"acknowledged after {submitted:0.0} s, "
            + $"finished after {finished:0.0} s and {work:0} s of the silos' processor time");
        ClusterSuite.Row("status, during those", latency);
    }

    public static async Task BusyAsync(Testbed testbed)
    {
        await using ChaosOptClient client = await testbed.ConnectAsync();
        StudyState[] studies = await Task.WhenAll(
            Enumerable.Range(1, Endless).Select(seed => client.SubmitAsync(ClusterSuite.Endless("pso", seed))));
        string latency = await ProbeAsync(client, [.. studies.Select(study => study.Id)], Task.Delay(BusyTime));
        int running = await client.ListAsync(StudyStatus.Running).CountAsync(study => !study.Queued);
        ClusterSuite.Row(
            $"status, with {running} long studies running and {Endless - running} queued", latency);
        await Task.WhenAll(studies.Select(study => client.DeleteAsync(study.Id)));
    }

    private static Study Small(int seed) => new()
    {
        Name = "small",
        Seed = seed,
        Objective = new FormulaObjective("(1 - x)^2 + 100*(y - x^2)^2"),
        Variables = [Variable.Real("x", -5, 5), Variable.Real("y", -5, 5)],
        Stop = new StopRules { Evaluations = 2000 },
    };

    /// <summary>
    /// Asks by the clock, not after each answer, so that a stall counts for every call that it holds up.
    /// </summary>
    private static async Task<string> ProbeAsync(ChaosOptClient client, List<string> ids, Task until)
    {
        var random = new Random(1);
        List<Task<double>> probes = [];
        using var timer = new PeriodicTimer(ProbeInterval);
        while (!until.IsCompleted && await timer.WaitForNextTickAsync())
        {
            lock (ids)
            {
                probes.Add(TimeAsync(ids[random.Next(ids.Count)]));
            }
        }

        double[] times = [.. (await Task.WhenAll(probes)).Order()];
        double p99 = times[(int)Math.Ceiling(0.99 * times.Length) - 1];
        return $"p99 **{p99:0} ms**, median {times[times.Length / 2]:0.0}, "
            + $"longest {times[^1]:0}, in {times.Length:N0} calls";

        async Task<double> TimeAsync(string id)
        {
            long start = Stopwatch.GetTimestamp();
            await client.GetStatusAsync(id);
            return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }
    }
}
