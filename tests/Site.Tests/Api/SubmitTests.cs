namespace ChaosOpt.Site.Tests.Api;

public sealed class SubmitTests(SharedSilo silo)
{
    private readonly ApiClient api = silo.Api;

    [Fact]
    public async Task A_study_gives_the_result_that_it_gives_in_process()
    {
        string id = await api.SubmitAsync(Samples.Quick, "?seed=3");

        Samples.AssertSameAsInProcess(StudyFile.Parse(Samples.Quick) with { Seed = 3 }, await api.ResultAsync(id));
    }
}
