using System.Text;
using static System.FormattableString;

namespace ChaosOpt.Measurements.Speed;

/// <summary>An ordinary model, and noisy rows to fit it to.</summary>
/// <param name="Name">Its name in peers/fit.py.</param>
/// <param name="Formula">The model.</param>
/// <param name="Bounds">Its variables, as a TOML table's entries.</param>
/// <param name="Truth">The curve that the rows scatter around, from 0 to 10.</param>
internal sealed record FitCase(string Name, string Formula, string Bounds, Func<double, double> Truth)
{
    public static FitCase Decay { get; } = new(
        "decay", "a*exp(-b*x) + c", "a = [0, 10], b = [0, 5], c = [-5, 5]", x => (3 * Math.Exp(-0.7 * x)) + 1);

    public static FitCase Peak { get; } = new(
        "peak",
        "a*exp(-(x - m)^2/(2*s^2)) + b*x + c",
        "a = [0, 10], m = [0, 10], s = [0.01, 5], b = [-1, 1], c = [-5, 5]",
        x => (3 * Math.Exp(-(x - 4) * (x - 4) / 0.5)) + (0.1 * x) + 1);

    public static FitCase Sine { get; } = new(
        "sine",
        "a*exp(-b*x)*sin(w*x + p) + c",
        "a = [0, 10], b = [0, 5], w = [0, 20], p = [-3.2, 3.2], c = [-5, 5]",
        x => (2 * Math.Exp(-0.3 * x) * Math.Sin((4 * x) + 0.5)) + 1);

    public static FitCase Decays { get; } = new(
        "decays",
        "a*exp(-b*x) + c*exp(-d*x)",
        "a = [0, 10], b = [0, 10], c = [0, 10], d = [0, 10]",
        x => (3 * Math.Exp(-2 * x)) + (1.5 * Math.Exp(-0.25 * x)));

    public string StudyText =>
        $"objective = {{ fit = 'y ~ {Formula}', data = 'rows.csv' }}\nvariables = {{ {Bounds} }}";

    public IEnumerable<(double X, double Y)> Rows(int count)
    {
        var random = new Random(1);
        return from row in Enumerable.Range(0, count)
               let x = 10.0 * row / count
               select (x, Truth(x) + (0.1 * (random.NextDouble() - 0.5)));
    }

    public string Csv(int count) => Rows(count)
        .Aggregate(new StringBuilder("x,y\n"), (text, row) => text.Append(Invariant($"{row.X},{row.Y}\n")))
        .ToString();
}
