using System.Globalization;
using System.Numerics;
using ChaosOpt.Numerics;

namespace ChaosOpt.Tests.Formulas;

/// <summary>
/// A random formula over <see cref="SampleStudy"/>, with a plain scalar evaluation that shares no code with the
/// compiler. That reads an array of the point's slots, followed by the counters.
/// </summary>
internal sealed record RandomFormula(string Text, Func<double[], double> Value)
{
    private static readonly int FirstCounter = SampleStudy.Layout.SlotCount;

    // LaneMath's accuracy has its own tests. Taking its values lets these compare exactly.
    private static readonly (string Pattern, Func<double, double> Value)[] Unary =
    [
        ("(-#)", a => -a), ("sin(#)", a => OneLane(LaneMath.Sin, a)), ("abs(#)", Math.Abs),
        ("sqrt(#)", Math.Sqrt), ("floor(#)", Math.Floor),
        ("ceil(#)", Math.Ceiling), ("round(#)", a => Math.Round(a, MidpointRounding.AwayFromZero)),
        ("tanh(#)", PortableMath.Tanh), ("atan(#)", PortableMath.Atan), ("tan(#)", PortableMath.Tan),
        ("(#^2)", a => a * a),
        ("(#^-3)", a => 1 / (a * (a * a))), ("(not #)", a => double.IsNaN(a) ? a : a == 0 ? 1 : 0),
        ("cos(#)", a => OneLane(LaneMath.Cos, a)), ("exp(#)", a => OneLane(LaneMath.Exp, a)),
        ("log(#)", a => OneLane(LaneMath.Log, a)),
    ];

    private static readonly (string Pattern, Func<double, double, double> Value)[] Binary =
    [
        ("({0} + {1})", (a, b) => a + b), ("({0} - {1})", (a, b) => a - b), ("({0}*{1})", (a, b) => a * b),
        ("({0}/{1})", (a, b) => a / b), ("min({0}, {1})", Math.Min), ("max({0}, {1})", Math.Max),
        ("({0}^{1})", Power), ("({0} < {1})", (a, b) => Truth(a < b, a, b)),
        ("({0} >= {1})", (a, b) => Truth(a >= b, a, b)), ("({0} != {1})", (a, b) => Truth(a != b, a, b)),
        ("({0} and {1})", (a, b) => a == 0 || b == 0 ? 0 : Truth(true, a, b)),
        ("({0} or {1})", (a, b) => Math.Abs(a) > 0 || Math.Abs(b) > 0 ? 1 : Truth(false, a, b)),
    ];

    /// <summary>
    /// Draws one of about that many operations, inside that many loops. One NaN would hide the rest of a large formula,
    /// so a <paramref name="total"/> one keeps to operations that are defined everywhere.
    /// </summary>
    public static RandomFormula Draw(Random random, int size, bool total, int loops = 0)
    {
        if (size <= 0)
        {
            return Leaf(random, loops);
        }

        int split = random.Next(size);
        switch (random.Next(10))
        {
            case < 2:
                (string pattern, Func<double, double> unary) = Unary[random.Next(total ? 2 : Unary.Length)];
                RandomFormula operand = Draw(random, size - 1, total, loops);
                return new(pattern.Replace("#", operand.Text), at => unary(operand.Value(at)));
            case 2 when loops < 3:
                return Loop(random, size, total, loops);
            case 3:
                RandomFormula test = Draw(random, Math.Min(2, split), total, loops);
                RandomFormula yes = Draw(random, split, total, loops);
                RandomFormula no = Draw(random, size - split - 1, total, loops);
                return new(
                    $"if({test.Text}, {yes.Text}, {no.Text})",
                    at => test.Value(at) switch { double.NaN => double.NaN, 0 => no.Value(at), _ => yes.Value(at) });
            default:
                (string form, Func<double, double, double> binary) = Binary[random.Next(total ? 2 : Binary.Length)];
                RandomFormula left = Draw(random, split, total, loops);
                RandomFormula right = Draw(random, size - split - 1, total, loops);
                return new(
                    string.Format(CultureInfo.InvariantCulture, form, left.Text, right.Text),
                    at => binary(left.Value(at), right.Value(at)));
        }
    }

    private static RandomFormula Loop(Random random, int size, bool total, int loops)
    {
        bool isSum = total || random.Next(3) > 0;
        bool triangular = loops > 0 && random.Next(2) == 0;
        int first = random.Next(1, 3);
        int last = random.Next(1, 5);
        RandomFormula term = Draw(random, size - 1, total, loops + 1);
        string to = triangular ? $"i{loops - 1} - 1" : $"{last}";
        return new($"{(isSum ? "sum" : "prod")}(i{loops}, {first}, {to}, {term.Text})", at =>
        {
            double result = isSum ? 0 : 1;
            for (int i = first; i <= (triangular ? at[FirstCounter + loops - 1] - 1 : last); i++)
            {
                at[FirstCounter + loops] = i;
                result = isSum ? result + term.Value(at) : result * term.Value(at);
            }

            return result;
        });
    }

    private static RandomFormula Leaf(Random random, int loops)
    {
        int loop = random.Next(loops);
        int index = random.Next(1, 5);
        double number = random.Next(2) == 0 ? random.Next(4) : random.NextDouble() * 3;
        return random.Next(loops > 0 ? 10 : 6) switch
        {
            0 => new("a", at => at[0]),
            1 => new("b", at => at[1]),
            2 => new($"x[{index}]", at => at[1 + index]),
            3 => new("x[1 + (a < b)]", at => at[0] < at[1] ? at[3] : at[2]),
            4 or 5 => new(number.ToString(CultureInfo.InvariantCulture), _ => number),
            6 => new($"i{loop}", at => at[FirstCounter + loop]),
            7 => new($"x[i{loop}]", at => at[1 + (int)at[FirstCounter + loop]]),
            8 => new($"x[5 - i{loop}]", at => at[6 - (int)at[FirstCounter + loop]]),
            _ => new($"x[ceil(i{loop}/2)]", at => at[1 + (((int)at[FirstCounter + loop] + 1) / 2)]),
        };
    }

    private static double OneLane(Func<Vector<double>, Vector<double>> function, double a) => function(new(a))[0];

    private static double Truth(bool holds, double a, double b) =>
        double.IsNaN(a) || double.IsNaN(b) ? double.NaN : holds ? 1 : 0;

    private static double Power(double a, double b) => b switch
    {
        _ when !double.IsInteger(b) || Math.Abs(b) > 64 => PortableMath.Pow(a, b),
        < 0 => 1 / Power(a, -b),
        _ => Enumerable.Range(0, 7).Where(bit => ((int)b >> bit) % 2 == 1).Aggregate(
            1.0, (product, bit) => product * Enumerable.Range(0, bit).Aggregate(a, (power, _) => power * power)),
    };
}
