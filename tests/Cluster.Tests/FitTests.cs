using ChaosOpt.Client;
using ChaosOpt.Cluster.Tests.Clients;

namespace ChaosOpt.Cluster.Tests;

public sealed class FitTests(PostgreSqlServer server)
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_million_rows_reach_every_silo_and_give_the_result_in_process()
    {
        using SiloCluster cluster = await SiloCluster.CreateAsync(server);
        await cluster.GrowToAsync(2);
        await using ChaosOptClient client = cluster.Connect();
        var random = new Random(2);

        // Four columns with all their digits are larger than any other study may be.
        var data = FitData.FromColumns("xyuv".Select(name =>
            ($"{name}", Enumerable.Range(0, 1_000_000).Select(_ => random.NextDouble()))));
        Study study = LoneSilo.Rosenbrock("million", 40, "de") with
        {
            Objective = new FitObjective("y ~ a + b*x*u", data) { Weights = "v" },
            Variables = [Variable.Real("a", -10, 10), Variable.Real("b", -10, 10)],
        };

        StudyState state = await client.SubmitAsync(study, Token);
        StudyResult result = await client.WaitForResultAsync(state.Id, Token);

        Assert.Equal((1_000_000, 2), (result.Fit!.RowsUsed, result.Fit.StandardErrors.Count));
        LoneSilo.AssertSameAsInProcess(study, result);
    }
}
