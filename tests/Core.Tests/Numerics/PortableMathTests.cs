using System.Globalization;
using System.Numerics;
using ChaosOpt.Numerics;

namespace ChaosOpt.Tests.Numerics;

public sealed class PortableMathTests
{
    private static readonly double[] Specials =
    [
        .. new[]
        {
            0, 0.5, 1, 2, 3, 1e-310, double.Epsilon, 709.78, 709.79, 710.4, 710.5, 745.1, 745.2, 1075, 1e7, 1e22,
            9007199254740991, Math.BitDecrement(1), Math.BitIncrement(1), double.MaxValue, double.PositiveInfinity,
            double.NaN,
        }.SelectMany(x => new[] { x, -x }),
    ];

    private static readonly Dictionary<string, Function> Functions = new()
    {
        ["exp"] = Unary(PortableMath.Exp, Exponentials.Exp, Math.Exp),
        ["log"] = Unary(PortableMath.Log, Exponentials.Log, Math.Log),
        ["log2"] = Unary(PortableMath.Log2, Exponentials.Log2, Math.Log2),
        ["log10"] = Unary(PortableMath.Log10, Exponentials.Log10, Math.Log10),
        ["cbrt"] = Unary(PortableMath.Cbrt, Exponentials.Cbrt, Math.Cbrt),
        ["sinh"] = Unary(PortableMath.Sinh, Exponentials.Sinh, Math.Sinh),
        ["cosh"] = Unary(PortableMath.Cosh, Exponentials.Cosh, Math.Cosh),
        ["tanh"] = Unary(PortableMath.Tanh, Exponentials.Tanh, Math.Tanh),
        ["sin"] = Unary(PortableMath.Sin, Trigonometry.Sin, Math.Sin),
        ["cos"] = Unary(PortableMath.Cos, Trigonometry.Cos, Math.Cos),
        ["tan"] = Unary(PortableMath.Tan, Trigonometry.Tan, Math.Tan),
        ["asin"] = Unary(PortableMath.Asin, Trigonometry.Asin, Math.Asin),
        ["acos"] = Unary(PortableMath.Acos, Trigonometry.Acos, Math.Acos),
        ["atan"] = Unary(PortableMath.Atan, Trigonometry.Atan, Math.Atan),
        ["atan2"] = new(PortableMath.Atan2, Trigonometry.Atan2, Math.Atan2),
        ["pow"] = new(PortableMath.Pow, Exponentials.Pow, Math.Pow),
    };

    public static TheoryData<string> Names => [.. Functions.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Is_nearly_always_the_correctly_rounded_value(string name)
    {
        using var file =
            new StreamReader(typeof(PortableMathTests).Assembly.GetManifestResourceStream("reference.txt")!);
        long[] errors =
        [
            .. from line in file.ReadToEnd().Split('\n')
               where line.StartsWith(name + " ", StringComparison.Ordinal)
               let numbers = Array.ConvertAll(line.Split(' ')[1..], x => double.Parse(x, CultureInfo.InvariantCulture))
               select Ulps(numbers[^1], Functions[name].Scalar(numbers[0], numbers[^2])),
        ];
        Assert.True(errors.Length >= 24);
        Assert.InRange(errors.Sum(), 0, 1);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Agrees_with_the_platform_over_the_whole_range(string name)
    {
        // The platform's own error counts too, and is a few units for these.
        int allowed = name switch { "cbrt" => 4, "sinh" or "cosh" or "tanh" or "log10" => 2, _ => 1 };
        Function function = Functions[name];
        var random = new RandomStream(1);
        IEnumerable<(double, double)> drawn = Enumerable.Range(0, 100_000).Select(_ => (Draw(random), Draw(random)));
        foreach ((double x, double y) in Specials.SelectMany(x => Specials.Select(y => (x, y))).Concat(drawn))
        {
            (double expected, double actual) = (function.Platform(x, y), function.Scalar(x, y));
            if (Ulps(expected, actual) > allowed)
            {
                Assert.Fail($"{name}({x:R}, {y:R}) is {expected:R}, not {actual:R}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_lane_has_the_bits_of_the_scalar_form(string name)
    {
        Function function = Functions[name];
        var random = new RandomStream(2);
        for (int trial = 0; trial < 3000; trial++)
        {
            (double[] x, double[] y) = (DrawLanes(), DrawLanes());
            Vector<double> lanes = function.Lanes(new(x), new(y));
            for (int lane = 0; lane < x.Length; lane++)
            {
                Assert.Equal(0, Ulps(function.Scalar(x[lane], y[lane]), lanes[lane]));
            }
        }

        double[] DrawLanes() => [.. Enumerable.Range(0, Vector<double>.Count).Select(_ => Draw(random))];
    }

    [Fact]
    public void Powers_of_two_and_ten_are_exact()
    {
        for (int k = -1074; k <= 1023; k++)
        {
            Assert.Equal((Math.ScaleB(1, k), k), (PortableMath.Pow(2, k), PortableMath.Log2(Math.ScaleB(1, k))));
        }

        for (int k = -22; k <= 22; k++)
        {
            double power = double.Parse(FormattableString.Invariant($"1e{k}"), CultureInfo.InvariantCulture);
            Assert.Equal((power, k), (PortableMath.Pow(10, k), PortableMath.Log10(power)));
        }

        Assert.Equal((1, 0), (PortableMath.Exp(0), PortableMath.Log(1)));
    }

    [Fact]
    public void Whole_roots_and_the_first_two_powers_are_exact()
    {
        var random = new RandomStream(3);
        for (double n = 1; n < 5000; n++)
        {
            Assert.Equal((n, -n), (PortableMath.Pow(n * n, 0.5), PortableMath.Cbrt(-n * n * n)));
            Assert.Equal((-n * n * n, 5 * n), (PortableMath.Pow(-n, 3), PortableMath.Hypot(3 * n, 4 * n)));
            double x = Draw(random);
            Assert.Equal((x, x * x), (PortableMath.Pow(x, 1), PortableMath.Pow(x, 2)));
        }
    }

    /// <summary>How many doubles apart. NaN, the infinities and the sign of 0 must simply agree.</summary>
    private static long Ulps(double a, double b) =>
        double.IsNaN(a) && double.IsNaN(b) ? 0
        : double.IsNegative(a) != double.IsNegative(b) || (a != b && !double.IsFinite(a - b)) ? int.MaxValue
        : Math.Abs(BitConverter.DoubleToInt64Bits(a) - BitConverter.DoubleToInt64Bits(b));

    private static double Draw(RandomStream random) => random.NextIndex(9) switch
    {
        0 => BitConverter.UInt64BitsToDouble(random.NextBits()) * 0.5,
        1 => random.NextDouble(-750, 750),
        2 => Math.ScaleB(random.NextDouble(-1, 1), random.NextIndex(120) - 60),
        3 => random.NextIndex(12_000_000) * (Math.PI / 2),
        4 => 1 + Math.ScaleB(random.NextDouble(-1, 1), -random.NextIndex(50)),
        5 => random.NextIndex(400) - 200,
        6 => Specials[random.NextIndex(Specials.Length)],
        _ => random.NextDouble(-2, 2),
    };

    private static Function Unary(
        Func<double, double> scalar, Func<Vector<double>, Vector<double>> lanes, Func<double, double> platform) =>
        new((x, _) => scalar(x), (x, _) => lanes(x), (x, _) => platform(x));

    private sealed record Function(
        Func<double, double, double> Scalar,
        Func<Vector<double>, Vector<double>, Vector<double>> Lanes,
        Func<double, double, double> Platform);
}
