using ChaosOpt.Client;
using ChaosOpt.Measurements.Cluster;
using ChaosOpt.Rounds;

namespace ChaosOpt.Measurements.Speed;

/// <summary>
/// What a study of 1,000 islands costs its coordinator. The silos hold equal shares of the islands, so that is the
/// processor time by which the coordinator's silo exceeds the others.
/// </summary>
internal static class CoordinatorTable
{
    private const int Islands = 1000;
    private const int Silos = 4;

    public static async Task RunAsync(string[] words)
    {
        using var testbed = new Testbed();
        testbed.StartDatabase();
        await testbed.GrowToAsync(Silos);
        await using ChaosOptClient client = await testbed.ConnectAsync();
        Study study = Ours.Rastrigin("pso", 30, 400_000_000, Islands) with { Seed = 1 };
        (long rounds, long fullQuota) = PlanRounds(study);

        SpeedSuite.Header(
            "run", "an order costs the coordinator", "a full order computes for", "threads that it feeds");
        foreach (string run in new[] { "first, with compiling", "second" })
        {
            var before = testbed.Silos.ToDictionary(silo => silo.Key, silo => silo.Value.TotalProcessorTime);
            string id = (await client.SubmitAsync(study)).Id;
            string? home = null;
            while ((home = (await client.GetStatusAsync(id)).Placement?.Coordinator) is null)
            {
                await Task.Delay(100);
            }

            StudyResult result = await client.WaitForResultAsync(id);
            var spent = testbed.Silos.ToDictionary(
                silo => silo.Key, silo => (silo.Value.TotalProcessorTime - before[silo.Key]).TotalMicroseconds);
            double usual = spent.Where(silo => silo.Key != home).Average(silo => silo.Value);
            double own = (spent[home] - usual) / (Islands * rounds);
            double full = Silos * usual / result.Evaluations * fullQuota;
            SpeedSuite.Row(run, $"{own:0} µs", $"{full / 1000:0.0} ms", $"{full / own:0}");
            await client.DeleteAsync(id);
        }
    }

    /// <summary>Quotas follow from the counts alone, so no search need run.</summary>
    private static (long Rounds, long FullQuota) PlanRounds(Study study)
    {
        var coordinator = new Coordinator(StudyPlan.Create(study));
        long largest = 0;
        while (coordinator.Verdict(null) is null)
        {
            long[] quotas = [.. coordinator.PlanRound().Select(order => order?.Quota ?? 0)];
            largest = Math.Max(largest, quotas.Max());
            coordinator.Merge([.. quotas.Select(quota => new IslandReport { Evaluations = quota })]);
        }

        return (coordinator.State.Round, largest);
    }
}
