using ChaosOpt.Problems;

namespace ChaosOpt.Tests.Fits;

/// <summary>Small fits, and the ways in which the tests read them.</summary>
internal static class SampleFits
{
    /// <summary>Its least-squares line is 2.2 + 0.6 x, with a sum of squares of 2.4.</summary>
    public static readonly FitData Five = FitData.FromColumns(("x", [1, 2, 3, 4, 5]), ("y", [2, 4, 5, 4, 5]));

    public static readonly Variable[] AAndB = [Variable.Real("a", -10, 10), Variable.Real("b", -10, 10)];

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static Variable At(string name, double start) => Variable.Real(name, -1e3, 1e3) with { Start = [start] };

    public static double ValueAt(FitObjective fit, double a, double b) => Problem.Create(fit, AAndB).ValueAt([a, b]);

    /// <summary>The result at the variables' starts.</summary>
    public static StudyResult RunOnce(FitObjective fit, params Variable[] variables) => Optimizer.Run(
        new Study { Objective = fit, Variables = variables, Stop = new StopRules { Evaluations = 1 } }, null, Token);

    public static FitSummary Summarize(FitObjective fit, params Variable[] variables) => RunOnce(fit, variables).Fit!;

    public static double[] Draw(Random random, int count, double low, double high) =>
        [.. Enumerable.Range(0, count).Select(_ => low + (random.NextDouble() * (high - low)))];

    public static void AssertNear(double expected, double? actual, double relative) =>
        Assert.Equal(expected, actual!.Value, Math.Abs(expected) * relative);
}
