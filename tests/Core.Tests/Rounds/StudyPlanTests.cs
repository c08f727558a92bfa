using ChaosOpt.Rounds;

namespace ChaosOpt.Tests.Rounds;

public sealed class StudyPlanTests
{
    [Theory]
    [InlineData("", "variables", "no variables")]
    [InlineData("x = { min = 0, max = 1, start = 1.0000000000000002 }", "variables.x.start", "1.0000000000000002")]
    [InlineData("x = [-1.7e308, 1.7e308]", "variables.x.min", "1e150")]
    [InlineData("x = [2, 1]", "variables.x", "above its max")]
    [InlineData("x = { min = 0, max = 1, scale = 'log' }", "variables.x.min", "above 0")]
    [InlineData("x = { min = 0, max = 3, type = 'integer', start = 1.5 }", "variables.x.start", "whole")]
    [InlineData("x = { choices = [1, 2, 1] }", "variables.x.choices", "twice")]
    [InlineData("x = { choices = [1, 2], start = 3 }", "variables.x.start", "one of its choices")]
    [InlineData("x = { min = 0, max = 1, size = 2000000000 }", "variables.x.size", "100,000")]
    [InlineData("x = [0, 1]\n[search]\nalgorithm = 'psoo'", "search.algorithm", "'pso'")]
    [InlineData("x = [0, 1]\n[search]\nislands = 0", "search.islands", "1 to")]
    [InlineData(
        "x = [0, 1]\n[search]\nalgorithm = 'pso'\noptions.particle = 9", "search.options.particle", "'particles'")]
    [InlineData(
        "x = [0, 1]\n[search]\nalgorithm = 'pso'\noptions.particles = 1", "search.options.particles", "at least 2")]
    [InlineData("x = { min = 0, max = 1, size = 9999 }\n[search]\nalgorithm = 'pso'\nislands = 9999", "search", "328")]
    [InlineData("x = [0, 1]\n[stop]\nevaluations = 0", "stop.evaluations", "1 or more")]
    public void Refuses_what_cannot_be_searched(string rest, string key, string cause)
    {
        StudyException refusal = Assert.Throws<StudyException>(() => Plan(rest));

        Assert.Equal(key, refusal.Key);
        Assert.Contains(cause, refusal.Cause);
    }

    [Theory]
    [InlineData("", 30_000L)]
    [InlineData("target = 1", 30_000L)]
    [InlineData("evaluations = 5", 5L)]
    [InlineData("time = '1m'", null)]
    public void The_default_budget_holds_unless_a_budget_or_a_time_is_given(string stop, long? budget) =>
        Assert.Equal(budget, Plan($"x = {{ min = 0, max = 1, size = 3 }}\n[stop]\n{stop}").Budget);

    [Fact]
    public void A_search_that_is_too_large_names_those_that_fit_and_its_problem_can_still_be_evaluated()
    {
        Study study = StudyFile.Parse("objective = { benchmark = 'sphere', dimension = 100_000 }");

        StudyException refusal = Assert.Throws<StudyException>(() => StudyPlan.Create(By("chaos-pso")));

        Assert.Matches("about 464 MB.* another algorithm: .*'de'", refusal.Cause);
        Assert.DoesNotContain("chaos-pso", refusal.Cause);
        Assert.Equal("de", StudyPlan.Create(By("de")).Algorithm.Name);
        Assert.Equal(400_000, StudyPlan.ProblemOf(By("chaos-pso")).ValueAt([.. Enumerable.Repeat(2.0, 100_000)]));

        Study By(string algorithm) => study with { Search = new SearchSettings { Algorithm = algorithm } };
    }

    private static StudyPlan Plan(string rest) =>
        StudyPlan.Create(StudyFile.Parse($"[objective]\nformula = '1'\n[variables]\n{rest}"));
}
