using System.Numerics;
using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Numerics;
using Lanes = System.Numerics.Vector<double>;

namespace ChaosOpt.Formulas.Derivatives;

/// <summary>A node's value and its derivative by one slot, with the rules by which operations pass that on.</summary>
internal sealed class Dual
{
    private const double Ln2 = 0.6931471805599453, Ln10 = 2.302585092994046;

    private static readonly Lanes One = Lanes.One;

    private static readonly Dictionary<Operation, Rule> Rules = new()
    {
        [Operation.Add] = (a, b, _, _) => a.Slope + b.Slope,
        [Operation.Subtract] = (a, b, _, _) => a.Slope - b.Slope,
        [Operation.Negate] = (a, _, _, _) => -a.Slope,
        [Operation.Multiply] = (a, b, _, _) => a.Times(b.Value) + b.Times(a.Value),
        [Operation.Divide] = (a, b, _, f) => a.Times(One / b.Value) - b.Times(f / b.Value),
        [Operation.Power] = PowerSlope,
        [Operation.Cos] = Unary((a, _) => -LaneMath.Sin(a)),
        [Operation.CosTwoPi] = Unary((a, _) => -Math.Tau * LaneMath.SinPi(a + a)),
        [Operation.If] = (a, b, c, _) => LaneOperations.If(a.Value, b.Slope, c.Slope),
        [Named("sin")] = Unary((a, _) => LaneMath.Cos(a)),
        [Named("tan")] = Unary((_, f) => One + (f * f)),
        [Named("asin")] = Unary((a, _) => One / Vector.SquareRoot((One - a) * (One + a))),
        [Named("acos")] = Unary((a, _) => -One / Vector.SquareRoot((One - a) * (One + a))),
        [Named("atan")] = Unary((a, _) => One / (One + (a * a))),
        [Named("atan2")] = Atan2Slope,
        [Named("sinh")] = Unary((a, _) => Exponentials.Cosh(a)),
        [Named("cosh")] = Unary((a, _) => Exponentials.Sinh(a)),
        [Named("tanh")] = Unary((_, f) => (One - f) * (One + f)),
        [Named("exp")] = Unary((_, f) => f),
        [Named("log")] = Unary((a, _) => One / a),
        [Named("ln")] = Unary((a, _) => One / a),
        [Named("log10")] = Unary((a, _) => One / (a * Ln10)),
        [Named("log2")] = Unary((a, _) => One / (a * Ln2)),
        [Named("asinh")] = Unary((a, _) => One / LaneMath.Hypot(a, One)),
        [Named("acosh")] = Unary((a, _) => One / (Vector.SquareRoot(a - One) * Vector.SquareRoot(a + One))),
        [Named("atanh")] = Unary((a, _) => One / ((One - a) * (One + a))),
        [Named("expm1")] = Unary((a, _) => LaneMath.Exp(a)),
        [Named("log1p")] = Unary((a, _) => One / (One + a)),
        [Named("erf")] = Unary((a, _) => ErrorFunctions.ErfSlope(a)),
        [Named("erfc")] = Unary((a, _) => -ErrorFunctions.ErfSlope(a)),
        [Named("gamma")] = Unary((a, f) => f * GammaFunctions.Digamma(a)),
        [Named("lgamma")] = Unary((a, _) => GammaFunctions.Digamma(a)),
        [Named("sinc")] = Unary((a, _) => Oscillations.SincSlope(a)),
        [Named("besselj0")] = Unary((a, _) => -Oscillations.BesselJ1(a)),
        [Named("besselj1")] = Unary((a, _) => Oscillations.BesselJ1Slope(a)),
        [Named("voigt")] = VoigtSlope,
        [Named("sqrt")] = Unary((_, f) => One / (f + f)),
        [Named("abs")] = Unary((a, _) => Vector.CopySign(One, a)),
        [Named("mod")] = (a, b, _, f) => a.Slope - b.Times(LaneOperations.Round((a.Value - f) / b.Value)),
        [Named("min")] = ChosenSlope,
        [Named("max")] = ChosenSlope,
        [Named("hypot")] = (a, b, _, f) => a.Times(a.Value / f) + b.Times(b.Value / f),
    };

    /// <summary>The derivative of an operation's result, from its operands and the result.</summary>
    public delegate Lanes Rule(Dual a, Dual b, Dual c, Lanes result);

    public Lanes Value { get; set; }

    public Lanes Slope { get; set; }

    /// <summary>While the value of a single row is not finite, the first operation that led to that.</summary>
    public string? Cause { get; set; }

    /// <summary>Null for comparisons, logic, signs and rounding, which are flat wherever they are smooth.</summary>
    public static Rule? RuleOf(Operation operation) => Rules.GetValueOrDefault(operation);

    private static Operation Named(string name) => Operation.Functions[name];

    /// <summary>The rule of a function whose derivative follows from its argument and its result.</summary>
    private static Rule Unary(Func<Lanes, Lanes, Lanes> derivative) =>
        (a, _, _, result) => a.Times(derivative(a.Value, result));

    private static Lanes ChosenSlope(Dual a, Dual b, Dual c, Lanes result) =>
        Vector.ConditionalSelect(Vector.Equals(result, a.Value), a.Slope, b.Slope);

    private static Lanes PowerSlope(Dual a, Dual b, Dual c, Lanes result) =>
        (a.Slope == Lanes.Zero ? Lanes.Zero : a.Times(Product(b.Value, LaneOperations.Power(a.Value, b.Value - One))))
        + b.Times(Product(result, LaneMath.Log(a.Value)));

    private static Lanes Atan2Slope(Dual y, Dual x, Dual c, Lanes result)
    {
        Lanes radius = LaneMath.Hypot(y.Value, x.Value);
        return y.Times(x.Value / radius / radius) - x.Times(y.Value / radius / radius);
    }

    private static Lanes VoigtSlope(Dual x, Dual sigma, Dual gamma, Lanes result)
    {
        (Lanes byX, Lanes bySigma, Lanes byGamma) = VoigtProfile.Slopes(x.Value, sigma.Value, gamma.Value);
        return x.Times(byX) + sigma.Times(bySigma) + gamma.Times(byGamma);
    }

    /// <summary>A zero wins even over an infinity, as it must for sqrt(a*x), x^a and exp(-a/x) where x is 0.</summary>
    private static Lanes Product(Lanes a, Lanes b) =>
        Vector.ConditionalSelect(Vector.Equals(a, Lanes.Zero) | Vector.Equals(b, Lanes.Zero), Lanes.Zero, a * b);

    private Lanes Times(Lanes factor) => Product(Slope, factor);
}
