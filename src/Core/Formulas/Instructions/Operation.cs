using System.Numerics;
using System.Reflection;
using ChaosOpt.Numerics;
using static ChaosOpt.Text.Wording;
using Lanes = System.Numerics.Vector<double>;

namespace ChaosOpt.Formulas.Instructions;

/// <summary>
/// An operator or function. Constants are folded by the method that compiled code calls, so the bits are the same.
/// </summary>
internal sealed class Operation
{
    public static readonly Operation Add = new(1, Vector.Add);
    public static readonly Operation Subtract = new(1, Vector.Subtract);
    public static readonly Operation Multiply = new(1, (Func<Lanes, Lanes, Lanes>)Vector.Multiply);
    public static readonly Operation Divide = new(4, (Func<Lanes, Lanes, Lanes>)Vector.Divide);
    public static readonly Operation Negate = new(1, Vector.Negate);
    public static readonly Operation Power = new(50, LaneOperations.Power);
    public static readonly Operation Cos = new(20, LaneMath.Cos);
    public static readonly Operation CosTwoPi = new(12, LaneMath.CosTwoPi);
    public static readonly Operation Less = new(3, LaneOperations.Less);
    public static readonly Operation LessOrEqual = new(3, LaneOperations.LessOrEqual);
    public static readonly Operation Equal = new(3, LaneOperations.Equal);
    public static readonly Operation And = new(4, LaneOperations.And);
    public static readonly Operation Or = new(4, LaneOperations.Or);
    public static readonly Operation Not = new(3, LaneOperations.Not);
    public static readonly Operation If = new(3, LaneOperations.If);

    /// <summary>The cost of a function that works in double-double arithmetic, or lane by lane.</summary>
    private const int Costly = 150;

    private readonly Delegate function;

    private Operation(int cost, Func<Lanes, Lanes> function)
        : this(cost, 1, function)
    {
    }

    private Operation(int cost, Func<Lanes, Lanes, Lanes> function)
        : this(cost, 2, function)
    {
    }

    private Operation(int cost, Func<Lanes, Lanes, Lanes, Lanes> function)
        : this(cost, 3, function)
    {
    }

    private Operation(int cost, int arity, Delegate function)
    {
        Cost = cost;
        Arity = arity;
        this.function = function;
    }

    public static IReadOnlyDictionary<string, Operation> Functions { get; } = new Dictionary<string, Operation>
    {
        ["sin"] = new(20, LaneMath.Sin),
        ["cos"] = Cos,
        ["tan"] = new(Costly, Trigonometry.Tan),
        ["asin"] = new(Costly, Trigonometry.Asin),
        ["acos"] = new(Costly, Trigonometry.Acos),
        ["atan"] = new(Costly, Trigonometry.Atan),
        ["atan2"] = new(Costly, Trigonometry.Atan2),
        ["sinh"] = new(Costly, Exponentials.Sinh),
        ["cosh"] = new(Costly, Exponentials.Cosh),
        ["tanh"] = new(Costly, Exponentials.Tanh),
        ["asinh"] = new(Costly, Exponentials.Asinh),
        ["acosh"] = new(Costly, Exponentials.Acosh),
        ["atanh"] = new(Costly, Exponentials.Atanh),
        ["exp"] = new(20, LaneMath.Exp),
        ["expm1"] = new(Costly, Exponentials.ExpM1),
        ["log"] = new(20, LaneMath.Log),
        ["ln"] = new(20, LaneMath.Log),
        ["log10"] = new(Costly, Exponentials.Log10),
        ["log2"] = new(Costly, Exponentials.Log2),
        ["log1p"] = new(Costly, Exponentials.Log1P),
        ["erf"] = new(80, ErrorFunctions.Erf),
        ["erfc"] = new(80, ErrorFunctions.Erfc),
        ["gamma"] = new(3 * Costly, GammaFunctions.Gamma),
        ["lgamma"] = new(3 * Costly, GammaFunctions.LogGamma),
        ["sinc"] = new(25, Oscillations.Sinc),
        ["besselj0"] = new(Costly, Oscillations.BesselJ0),
        ["besselj1"] = new(Costly, Oscillations.BesselJ1),
        ["voigt"] = new(2 * Costly, VoigtProfile.Of),
        ["sqrt"] = new(6, Vector.SquareRoot),
        ["abs"] = new(1, Vector.Abs),
        ["sign"] = new(4, LaneOperations.Sign),
        ["floor"] = new(1, Vector.Floor),
        ["ceil"] = new(1, Vector.Ceiling),
        ["round"] = new(4, LaneOperations.Round),
        ["mod"] = new(Costly, LaneOperations.Mod),
        ["min"] = new(2, Vector.Min) { TakesMore = true },
        ["max"] = new(2, Vector.Max) { TakesMore = true },
        ["hypot"] = new(16, LaneMath.Hypot) { TakesMore = true },
        ["pow"] = Power,
        ["if"] = If,
    };

    /// <summary>Roughly its arithmetic operations.</summary>
    public int Cost { get; }

    public int Arity { get; }

    /// <summary>Whether further arguments are folded in from the left.</summary>
    public bool TakesMore { get; private init; }

    public MethodInfo Method => function.Method;

    /// <summary>How it is written with those operands: <c>log(-2)</c>, or <c>1/0</c>.</summary>
    public string Write(double[] operands)
    {
        string? sign = this == Add ? " + " : this == Subtract ? " - " : this == Multiply ? "*"
            : this == Divide ? "/" : this == Power ? "^" : null;
        string name = Functions.FirstOrDefault(each => each.Value == this).Key;
        return sign is null
            ? $"{name}({string.Join(", ", operands.Select(Figure))})"
            : string.Join(sign, operands.Select(each => each < 0 ? $"({Figure(each)})" : Figure(each)));
    }

    /// <summary>Computes it now, from the <see cref="Node.Value"/> of each operand.</summary>
    public double Compute(Node[] operands) => Compute(
        new Lanes(operands[0].Value), new Lanes(operands[Arity / 2].Value), new Lanes(operands[^1].Value))[0];

    /// <summary>Computes it now, from as many of these as it takes.</summary>
    public Lanes Compute(Lanes a, Lanes b, Lanes c) => Arity switch
    {
        1 => ((Func<Lanes, Lanes>)function)(a),
        2 => ((Func<Lanes, Lanes, Lanes>)function)(a, b),
        _ => ((Func<Lanes, Lanes, Lanes, Lanes>)function)(a, b, c),
    };
}
