using static ChaosOpt.Site.Tests.ApiClient;

namespace ChaosOpt.Site.Tests.Api;

public sealed class MapTests(SharedSilo silo)
{
    [Theory]
    [InlineData("""  "map": "if(z < 0.7, z/0.7, (1 - z)/0.3)"  """)]
    [InlineData("""  "map": "singer", "map_parameter": 1.06  """)]
    public async Task A_silo_gives_the_result_of_a_run_in_process(string options)
    {
        StudyResult result = await silo.Api.ResultAsync(await silo.Api.SubmitAsync(StudyWith(options)));

        StudyResult local = Optimizer.Run(
            StudyFile.Parse(StudyWith(options)), cancellationToken: TestContext.Current.CancellationToken);
        Assert.Equal(local.Best!.Value, result.Best!.Value);
    }

    [Fact]
    public async Task A_formula_whose_orbit_dies_is_refused_when_it_is_submitted() =>
        (await silo.Api.PostAsync(Studies, StudyWith("""  "map": "0.5*z"  """)))
            .ExpectProblem(400, "search.options.map", "falls to 0");

    private static string StudyWith(string options) => $$"""
        {
          "seed": 1,
          "objective": { "benchmark": "rastrigin", "dimension": 4 },
          "search": { "algorithm": "chaos", "islands": 2, "options": { {{options}} } },
          "stop": { "evaluations": 20000 }
        }
        """;
}
