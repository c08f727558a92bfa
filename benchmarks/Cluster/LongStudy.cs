using ChaosOpt.Client;

namespace ChaosOpt.Measurements.Cluster;

/// <summary>The silos' memory during one study, and during one with ten times its budget.</summary>
internal static class LongStudy
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan Short = TimeSpan.FromSeconds(4);

    public static async Task RunAsync(Testbed testbed)
    {
        await using ChaosOptClient client = await testbed.ConnectAsync();

        // The first study pays for compiling and for the heap's first growth, and sizes the other two.
        (StudyResult first, _) = await MeasureAsync(testbed, client, new StopRules { Time = WarmUp });
        long budget = (long)(first.Evaluations * (Short / WarmUp));
        (StudyResult once, double low) = await MeasureAsync(testbed, client, new StopRules { Evaluations = budget });
        (StudyResult tenfold, double high) =
            await MeasureAsync(testbed, client, new StopRules { Evaluations = 10 * budget });
        ClusterSuite.Row(
            "peak memory of all silos, in a study ten times as long",
            $"**{high / low:0.00} ×**: {low:0} MB over {once.Evaluations:N0} evaluations ({once.ElapsedSeconds:0} s), "
            + $"{high:0} MB over {tenfold.Evaluations:N0} ({tenfold.ElapsedSeconds:0} s)");
    }

    private static async Task<(StudyResult Result, double Megabytes)> MeasureAsync(
        Testbed testbed, ChaosOptClient client, StopRules stop)
    {
        StudyState state = await client.SubmitAsync(ClusterSuite.Endless("cultural", 1) with { Stop = stop });
        long peak = 0;
        await foreach (StudyState next in client.WatchAsync(state.Id))
        {
            (state, peak) = (next, Math.Max(peak, testbed.ResidentBytes));
        }

        return (state.Result, peak / 1e6);
    }
}
