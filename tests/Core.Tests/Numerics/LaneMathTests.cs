using System.Numerics;
using ChaosOpt.Numerics;

namespace ChaosOpt.Tests.Numerics;

public sealed class LaneMathTests
{
    private static readonly double[] Specials =
    [
        0.0, -0.0, 1, -1, double.NaN, double.PositiveInfinity, double.NegativeInfinity, double.Epsilon,
        -double.Epsilon, 1e-310, double.MaxValue, double.MinValue, 709.78, 709.79, -745.1, -745.2, 1e7, 1e22,
    ];

    private static readonly Dictionary<string, (Func<Vector<double>, Vector<double>> Lanes, Func<double, double> Plain)>
        Functions = new()
        {
            ["exp"] = (LaneMath.Exp, Math.Exp),
            ["log"] = (LaneMath.Log, Math.Log),
            ["sin"] = (LaneMath.Sin, Math.Sin),
            ["cos"] = (LaneMath.Cos, Math.Cos),
            ["sinpi"] = (LaneMath.SinPi, double.SinPi),
            ["costwopi"] = (LaneMath.CosTwoPi, x => double.CosPi(2 * (x % 1))),
        };

    public static TheoryData<string> Names => [.. Functions.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Agrees_with_the_scalar_function(string name)
    {
        var (lanes, plain) = Functions[name];
        var random = new RandomStream(1);
        foreach (double x in Specials.Concat(Enumerable.Range(0, 300_000).Select(_ => Draw(random))))
        {
            double expected = plain(x);
            double actual = lanes(new Vector<double>(x))[0];
            double unit = Math.BitIncrement(Math.Abs(expected)) - Math.Abs(expected);
            double allowed = name switch { "costwopi" => 3e-16, "sinpi" => 3 * unit, _ => 2 * unit };
            if (!expected.Equals(actual) && !(Math.Abs(actual - expected) <= allowed))
            {
                Assert.Fail($"{name}({x:R}) is {expected:R}, not {actual:R}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_lane_does_not_depend_on_its_neighbours(string name)
    {
        var lanes = Functions[name].Lanes;
        var random = new RandomStream(2);
        double[] x = new double[Vector<double>.Count];
        for (int trial = 0; trial < 20_000; trial++)
        {
            for (int lane = 0; lane < x.Length; lane++)
            {
                x[lane] = random.NextIndex(8) == 0 ? Specials[random.NextIndex(Specials.Length)] : Draw(random);
            }

            int chosen = trial % x.Length;
            Assert.Equal(lanes(new Vector<double>(x[chosen]))[0], lanes(new Vector<double>(x))[chosen]);
        }
    }

    [Theory]
    [InlineData("exp", 0, 1)]
    [InlineData("exp", -800, 0)]
    [InlineData("log", 1, 0)]
    [InlineData("sin", -0.0, -0.0)]
    [InlineData("cos", 0, 1)]
    [InlineData("sinpi", 0.5, 1)]
    [InlineData("sinpi", 3.5, -1)]
    [InlineData("sinpi", 1, 0)]
    [InlineData("costwopi", 1e-10, 1)]
    [InlineData("costwopi", 0.25, 0)]
    [InlineData("costwopi", -7.5, -1)]
    public void Exact_values_are_exact(string name, double x, double expected) =>
        Assert.Equal(
            BitConverter.DoubleToInt64Bits(expected),
            BitConverter.DoubleToInt64Bits(Functions[name].Lanes(new Vector<double>(x))[0]));

    private static double Draw(RandomStream random) => random.NextIndex(6) switch
    {
        0 => BitConverter.UInt64BitsToDouble(random.NextBits()),
        1 => random.NextDouble(-750, 750),
        2 => random.NextDouble(-2e7, 2e7),
        3 => random.NextIndex(6_000_000) * (Math.PI / 2),
        4 => 1 + Math.ScaleB(random.NextDouble(-1, 1), -random.NextIndex(50)),
        _ => random.NextDouble(-4, 4),
    };
}
