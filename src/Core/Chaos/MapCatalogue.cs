using ChaosOpt.Numerics;
using static System.Numerics.Vector;
using Doubles = System.Numerics.Vector<double>;

namespace ChaosOpt.Chaos;

/// <summary>What each map is, and the rules of those that have no <see cref="IRecurrence"/> of their own.</summary>
internal static class MapCatalogue
{
    /// <summary>
    /// A slope that is a power of two shifts one bit out of the state at each step, until 0 is left. This factor rounds
    /// new bits in.
    /// </summary>
    private const double NearlyOne = 1 - 1e-14;

    public static MapEntry Of(MapKind kind) => kind switch
    {
        MapKind.Logistic => new("z ← r·z(1 − z)") { Family = new("r", 4, (3.57, 4), (2.8, 4), Logistic) },
        MapKind.ScreenedLogistic => new("the logistic map without its values outside [0.1, 0.9]"),
        MapKind.Fuch => new("u ← cos(1/u²), z = |u|"),
        MapKind.SkewTent => new("a tent on the integers 1 to 2³¹ − 1, with its peak at 1,018,661,720"),
        MapKind.Sine => new("a sine of the sums of ten logistic orbits")
        {
            Note = "sine is CAAMM's sequence. The usual sine map is sine-map.",
        },
        MapKind.Gauss => new("z ← 1/z mod 1"),
        MapKind.Uniform => new("random numbers, as the control"),
        MapKind.Chebyshev => new("x ← cos(k·acos x)") { Family = new("k", 4, (2, 100), (2, 8), Chebyshev) },
        MapKind.Circle => new("z ← z + 0.2 − a/(2π)·sin(2πz) mod 1")
        {
            Family = new("a", 0.5, (0, 10), (0, 5), Circle),
            Note = "circle is not chaotic at its usual parameter, a = 0.5.",
        },
        MapKind.Iterative => new("x ← sin(aπ/x)") { Family = new("a", 0.7, (0.01, 10), (0.05, 1), Iterative) },
        MapKind.Piecewise => new("z ← z/P below P, (z − P)/(0.5 − P) below 0.5, and mirrored above")
        {
            Family = new("P", 0.4, (0.01, 0.49), (0.01, 0.49), Piecewise),
        },
        MapKind.SineMap => new("z ← (a/4)·sin(πz)") { Family = new("a", 4, (3.47, 4), (2.6, 4), SineMap) },
        MapKind.Singer => new("x ← μ(7.86x − 23.31x² + 28.75x³ − 13.302875x⁴)")
        {
            Family = new("μ", 1.07, (0.9, 1.073), (0.9, 1.073), Singer),
        },
        MapKind.Sinusoidal => new("x ← a·x²·sin(πx)") { Family = new("a", 2.3, (2.1, 2.32), (2.1, 2.32), Sinusoidal) },
        MapKind.Tent => new("z ← z/a below a, else (1 − z)/(1 − a)")
        {
            Family = new("a", 0.7, (0.01, 0.99), (0.01, 0.99), Tent),
        },
        MapKind.Intermittency => new("z ← ε + z + cz² up to P, else (z − P)/(1 − P); c = (1 − ε − P)/P², ε = 0.0001")
        {
            Family = new("P", 0.7, (0.01, 0.99), (0.01, 0.99), Intermittency),
        },
        MapKind.Liebovitch => new("z ← 1.4z up to 0.3, (0.7 − z)/0.4 up to 0.7, else 1 − 1.4(1 − z)")
        {
            Rule = new(Liebovitch),
        },
        _ => new("your formula, whose values are used as they are"),
    };

    private static MapRule Logistic(double r) => MapRule.OneHump(z => r * z * (Doubles.One - z));

    private static MapRule Chebyshev(double k) => new(x => LaneMath.Cos(k * Trigonometry.Acos(x)), -1, 1);

    private static MapRule Circle(double a) => new(z =>
    {
        Doubles angle = z + new Doubles(0.2) - (a / Math.Tau * LaneMath.SinPi(2 * z));
        return angle - Floor(angle);
    });

    private static MapRule Iterative(double a) => new(x => LaneMath.SinPi(new Doubles(a) / x), -1, 1);

    private static MapRule Piecewise(double p) => new(z =>
    {
        Doubles half = UpTo(z, 0.5, z, Doubles.One - z);
        return NearlyOne * UpTo(half, p, half / p, (half - new Doubles(p)) / (0.5 - p));
    });

    private static MapRule SineMap(double a) => MapRule.OneHump(z => a / 4 * LaneMath.SinPi(z));

    private static MapRule Singer(double mu) => MapRule.OneHump(x =>
        mu * x * (LaneMath.Line(x, 7.86, -23.31) + (x * x * LaneMath.Line(x, 28.75, -13.302875))));

    private static MapRule Sinusoidal(double a) => MapRule.OneHump(x => a * x * x * LaneMath.SinPi(x));

    private static MapRule Tent(double a) => new(z => NearlyOne * UpTo(z, a, z / a, (Doubles.One - z) / (1 - a)));

    private static MapRule Intermittency(double p)
    {
        const double Epsilon = 1e-4;
        double c = (1 - Epsilon - p) / (p * p);
        return new(z => UpTo(z, p, new Doubles(Epsilon) + z + (c * z * z), (z - new Doubles(p)) / (1 - p)));
    }

    private static Doubles Liebovitch(Doubles z) =>
        UpTo(z, 0.3, 1.4 * z, UpTo(z, 0.7, (new Doubles(0.7) - z) / 0.4, Doubles.One - (1.4 * (Doubles.One - z))));

    private static Doubles UpTo(Doubles z, double edge, Doubles below, Doubles above) =>
        ConditionalSelect(LessThanOrEqual(z, new Doubles(edge)), below, above);
}

/// <summary>One map of the catalogue.</summary>
/// <param name="Definition">Its rule, as people write it.</param>
internal sealed record MapEntry(string Definition)
{
    /// <summary>What to say wherever it is listed.</summary>
    public string? Note { get; init; }

    /// <summary>Its rules, where it has a parameter.</summary>
    public MapFamily? Family { get; init; }

    /// <summary>Its rule, where it has no parameter.</summary>
    public MapRule? Rule { get; init; }
}

/// <summary>A map as a function of its parameter.</summary>
/// <param name="Symbol">The parameter's letter.</param>
/// <param name="Usual">Its default.</param>
/// <param name="Valid">The values that a study may give.</param>
/// <param name="Drawn">The values that diagrams show, which may begin before chaos does.</param>
/// <param name="At">Makes the rule for a value.</param>
internal sealed record MapFamily(
    string Symbol,
    double Usual,
    (double Min, double Max) Valid,
    (double Min, double Max) Drawn,
    Func<double, MapRule> At);
