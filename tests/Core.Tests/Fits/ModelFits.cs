using ChaosOpt.Problems;

namespace ChaosOpt.Tests.Fits;

/// <summary>A model with its true parameters and ranges, from which noisy rows are made for x in (0, 10].</summary>
internal sealed record ModelFits(
    string Formula, Func<double, double> Truth, double Noise, params (string, double Min, double Max, double)[] Ranges)
{
    private const string TwoPeaks = "c + a*exp(-((x - m)/s)^2) + b*exp(-((x - n)/t)^2)";

    public static ModelFits Decay { get; } = new(
        "a*exp(-b*x) + c",
        x => (2.5 * Math.Exp(-1.3 * x)) + 0.5,
        0.05,
        [("a", 0, 10, 2.5), ("b", 0, 5, 1.3), ("c", -5, 5, 0.5)]);

    public static ModelFits TwoDecays { get; } = new(
        "a*exp(-b*x) + c*exp(-d*x)",
        x => (3 * Math.Exp(-2 * x)) + Math.Exp(-0.3 * x),
        0.05,
        [("a", 0, 10, 3), ("b", 0, 10, 2), ("c", 0, 10, 1), ("d", 0, 10, 0.3)]);

    public static ModelFits Peaks { get; } = WithPeak(6.5, 0.7);

    /// <summary>Its second peak is in one row of 500.</summary>
    public static ModelFits NarrowPeak { get; } = WithPeak(7.3, 0.01);

    /// <summary>Hundreds of minima. Of 1,000 rows, a period has three.</summary>
    public static ModelFits FastSine { get; } = new(
        "a*sin(2*pi*f*x + p) + c",
        x => Math.Sin((Math.Tau * 31.7 * x) + 0.4),
        0.3,
        [("a", -10, 10, 1), ("f", 0, 45, 31.7), ("p", -3.2, 3.2, 0.4), ("c", -5, 5, 0)]);

    /// <summary>One peak for data that have two, nearly as large.</summary>
    public static ModelFits WrongModel { get; } = new(
        "c + a*exp(-((x - m)/s)^2)",
        x => Peak(x, 5, 3, 0.5) + Peak(x, 4.5, 7, 0.5),
        0.1,
        [("a", 0, 100, 5), ("m", 0, 10, 3), ("s", 0.001, 5, 0.5), ("c", -10, 10, 0)]);

    public Study Study(int rows, int seed)
    {
        var random = new Random(seed);
        double[] x = [.. Enumerable.Range(1, rows).Select(row => 10.0 * row / rows)];
        double[] y = [.. x.Select(each => Truth(each) + (Noise * Math.Sqrt(12) * (random.NextDouble() - 0.5)))];
        return new Study
        {
            Seed = seed,
            Objective = new FitObjective($"y ~ {Formula}", FitData.FromColumns(("x", x), ("y", y))),
            Variables = [.. Ranges.Select(range => Variable.Real(range.Item1, range.Min, range.Max))],
        };
    }

    /// <summary>The value at the true parameters, which the best fit is a little below.</summary>
    public double TrueValue(Study study) =>
        Problem.Create(study.Objective, study.Variables).ValueAt([.. Ranges.Select(range => range.Item4)]);

    private static double Peak(double x, double height, double at, double width) =>
        height * Math.Exp(-(x - at) * (x - at) / (width * width));

    private static ModelFits WithPeak(double at, double width) => new(
        TwoPeaks,
        x => 1 + Peak(x, 5, 3, 0.8) + Peak(x, 2, at, width),
        0.1,
        [
            ("c", -10, 10, 1), ("a", 0, 100, 5), ("m", 0, 10, 3), ("s", 0.001, 5, 0.8),
            ("b", 0, 100, 2), ("n", 0, 10, at), ("t", 0.001, 5, width),
        ]);
}
