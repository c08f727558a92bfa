using ChaosOpt.Algorithms.Models.Bayes;

namespace ChaosOpt.Tests.Algorithms;

public sealed class ProposerCheckTests
{
    /// <summary>For each check, an algorithm with the kind of fault that it is there to find.</summary>
    private static readonly Dictionary<string, Func<ProposerContext, ScriptedProposer>> Faulty = new()
    {
        ["A smooth function: Only 1 of 60"] = c => new(c) { Instead = (_, _) => [.. c.Lower] },
        ["The same seed: Two runs"] = c => new(c) { Instead = (_, _) => [.. c.Lower.Select(Jitter)] },
        ["One variable"] = c => Unless(c, c.Dimension == 1),
        ["Twenty variables"] = c => Unless(c, c.Dimension > 10),
        ["A budget of 1"] = c => Unless(c, c.Budget < 2),
        ["A budget of 2"] = c => Unless(c, c.Budget == 2),
        ["A budget of 5"] = c => Unless(c, c.Budget / 10 == 0),
        ["A flat function"] = c => Choking(c, (result, best) => result.Value == best?.Value),
        ["Huge values"] = c => Choking(c, (result, _) => !result.IsFailed && result.Value * result.Value > 1e308),
        ["Bounds far from 0: 60 of 60"] =
            c => new(c) { Instead = (_, _) => [.. c.Lower.Select(_ => c.Random.NextDouble())] },
        ["Discrete variables"] = c => Unless(c, c.IsDiscrete(0)),
        ["Pending trials: Only"] =
            c => new(c) { Instead = (_, pending) => pending is [var oldest, ..] ? [.. oldest.Position] : null },
        ["Known results"] = c => Unless(c, c.Known.Count > 0),
        ["Minimizing: It is drawn"] = c => new(c) { Prefers = (result, best) => !(result.Value < best?.Value) },
        ["Constraints: It is drawn"] = c => new(c) { Prefers = (result, best) => !(result.Value > best?.Value) },
        ["Failures: It is drawn"] =
            c => new(c) { Prefers = (result, best) => result.IsFailed || best?.IsFailed != true },
        ["Failures at first"] = c => Choking(c, (result, best) => result.IsFailed && best is null),
        ["No feasible point"] = c => Choking(c, (_, _) => c.IsEquality(0)),
        ["Constraints in answers"] = c =>
        {
            int count = c.ConstraintCount;
            return Choking(c, (result, _) => result.Constraints.Count > count);
        },
    };

    public static TheoryData<string> Checks => [.. Faulty.Keys];

    [Fact]
    public void Sound_algorithms_conform()
    {
        Assert.Empty(ProposerCheck.Run(context => new ScriptedProposer(context)));
        Assert.Empty(ProposerCheck.Run(c => new ScriptedProposer(c) { Instead = (_, _) => c.RandomPosition() }));
        Assert.Empty(ProposerCheck.Run(c => new BayesianOptimizer(c.Search, new(), Effort.Quick(c.Dimension))));
    }

    [Theory]
    [MemberData(nameof(Checks))]
    public void Each_check_can_fail(string check) =>
        Assert.Contains(ProposerCheck.Run(Faulty[check]), each => each.StartsWith(check, StringComparison.Ordinal));

    [Fact]
    public void An_algorithm_that_cannot_start_fails_every_check_with_its_exception()
    {
        IReadOnlyList<string> findings = ProposerCheck.Run(_ => throw new InvalidOperationException("No licence."));

        Assert.Equal(Faulty.Keys.Select(NameOf), findings.Select(NameOf));
        Assert.All(findings, each => Assert.Contains("No licence.", each));

        static string NameOf(string finding) => finding.Split(':')[0];
    }

    private static double Jitter(double x) => x + Random.Shared.NextDouble();

    private static ScriptedProposer Unless(ProposerContext context, bool fails) =>
        new(context) { Instead = (_, _) => fails ? [] : null };

    private static ScriptedProposer Choking(ProposerContext context, Func<Observation, Observation?, bool> chokes) =>
        new(context)
        {
            Prefers = (result, best) => chokes(result, best) ? throw new ArithmeticException() : result.Beats(best),
        };
}
