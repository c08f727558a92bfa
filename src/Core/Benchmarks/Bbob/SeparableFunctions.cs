using ChaosOpt.Numerics;
using static ChaosOpt.Benchmarks.Bbob.PackedPoints;
using Tiled = System.Numerics.Vector<double>[];

namespace ChaosOpt.Benchmarks.Bbob;

/// <summary>BBOB's separable functions, f1 to f5.</summary>
internal static class SeparableFunctions
{
    public static Landscape Sphere(BbobProblem p)
    {
        Tiled xOpt = Tile(p.XOpt);
        return p.Define(p.XOpt, 5, penalty: 0, (z, values) => z.Subtract(xOpt).Squared().Sum(values));
    }

    public static Landscape Ellipsoid(BbobProblem p)
    {
        Tiled xOpt = Tile(p.XOpt);
        Tiled weights = Tile(p.Ramp(t => PortableMath.Pow(1e6, t)));
        return p.Define(p.XOpt, 90, penalty: 0, (z, values) =>
            z.Subtract(xOpt).Oscillate().Squared().Scale(weights).Sum(values));
    }

    public static Landscape Rastrigin(BbobProblem p)
    {
        Tiled xOpt = Tile(p.XOpt);
        Tiled skew = Tile(p.Ramp(t => 0.2 * t));
        Tiled lambda = Tile(p.Lambda(10));
        return p.Define(p.XOpt, 160, penalty: 0, (z, values) =>
            z.Subtract(xOpt).Oscillate().Skew(skew).Scale(lambda).RastriginTerms().Sum(values));
    }

    public static Landscape BuecheRastrigin(BbobProblem p)
    {
        double[] minimizer = p.Each(i => i % 2 == 0 ? Math.Abs(p.XOpt[i]) : p.XOpt[i]);
        double[] lambda = p.Lambda(10);
        Tiled xOpt = Tile(minimizer);
        Tiled positive = Tile(p.Each(i => i % 2 == 0 ? 10 * lambda[i] : lambda[i]));
        Tiled negative = Tile(lambda);
        return p.Define(minimizer, 115, penalty: 100, (z, values) =>
            z.Subtract(xOpt).Oscillate().ScaleBySign(positive, negative).RastriginTerms().Sum(values));
    }

    public static Landscape LinearSlope(BbobProblem p)
    {
        const double Bound = BbobFunction.Bound;
        Tiled signs = Tile(p.Each(i => Math.Sign(p.XOpt[i])));
        Tiled slopes = Tile(p.Lambda(100));
        return p.Define(p.Each(i => Bound * Math.Sign(p.XOpt[i])), 8, penalty: 0, (z, values) =>
            z.Scale(signs).Linear(-1, Bound).Positive().Scale(slopes).Sum(values));
    }
}
