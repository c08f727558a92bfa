using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;
using static ChaosOpt.Benchmarks.Bbob.PackedPoints;
using Tiled = System.Numerics.Vector<double>[];

namespace ChaosOpt.Benchmarks.Bbob;

/// <summary>BBOB's functions whose difficulty is their conditioning, f6 to f14.</summary>
internal static class ValleyFunctions
{
    public static Landscape AttractiveSector(BbobProblem p)
    {
        Tiled xOpt = Tile(p.XOpt);
        Tiled positive = Tile(p.Each(i => p.XOpt[i] > 0 ? 100 : 1));
        Tiled negative = Tile(p.Each(i => p.XOpt[i] < 0 ? 100 : 1));
        LinearMap map = p.Conditioning(10);
        return p.Define(p.XOpt, 20 + (2 * p.Dimension), penalty: 0, (z, values) =>
        {
            z.Subtract(xOpt).Apply(map).ScaleBySign(positive, negative).Squared().Sum(values);
            values.Oscillate().LogOfSize().Linear(0.9, 0).Exp();
        });
    }

    public static Landscape StepEllipsoid(BbobProblem p)
    {
        Tiled xOpt = Tile(p.XOpt);
        Tiled weights = Tile(p.Ramp(t => PortableMath.Pow(100, t)));
        LinearMap first = p.Q.ThenScale(p.Lambda(10));
        LinearMap second = p.R;
        return p.Define(p.XOpt, 20 + (4 * p.Dimension), penalty: 1, Formula);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Formula(PackedPoints z, PackedPoints values)
        {
            z.Subtract(xOpt).Apply(first);
            for (int point = 0; point < z.Count; point++)
            {
                values[point] = 1e-4 * Math.Abs(z[point]);
            }

            z.Terrace().Apply(second).Squared().Scale(weights);
            for (int point = 0; point < z.Count; point++)
            {
                values[point] = 0.1 * Math.Max(values[point], Sum(z.Point(point)));
            }
        }
    }

    public static Landscape Rosenbrock(BbobProblem p)
    {
        double[] minimizer = p.Each(i => 0.75 * p.XOpt[i]);
        double scale = RosenbrockScale(p);
        Tiled xOpt = Tile(minimizer);
        return p.Define(minimizer, 12, penalty: 0, (z, values) =>
            z.Subtract(xOpt).Linear(scale, 1).RosenbrockTerms().SumPairs(values));
    }

    public static Landscape RotatedRosenbrock(BbobProblem p)
    {
        (LinearMap map, double[] minimizer) = RosenbrockRotation(p);
        return p.Define(minimizer, 12 + (2 * p.Dimension), penalty: 0, (z, values) =>
            z.Apply(map).Linear(1, 0.5).RosenbrockTerms().SumPairs(values));
    }

    public static Landscape RotatedEllipsoid(BbobProblem p) => Quadratic(p, p.Ramp(t => PortableMath.Pow(1e6, t)));

    public static Landscape Discus(BbobProblem p) => Quadratic(p, p.Each(i => i == 0 ? 1e6 : 1));

    public static Landscape BentCigar(BbobProblem p)
    {
        double[] minimizer = BbobRandom.Location(p.SecondSeed, p.Dimension);
        Tiled xOpt = Tile(minimizer);
        Tiled skew = Tile(p.Ramp(t => 0.5 * t));
        Tiled weights = Tile(p.Each(i => i == 0 ? 1 : 1e6));
        LinearMap r = p.R;
        return p.Define(minimizer, 55 + (4 * p.Dimension), penalty: 0, (z, values) =>
            z.Subtract(xOpt).Apply(r).Skew(skew).Apply(r).Squared().Scale(weights).Sum(values));
    }

    public static Landscape SharpRidge(BbobProblem p)
    {
        Tiled xOpt = Tile(p.XOpt);
        LinearMap map = p.Conditioning(10);
        return p.Define(p.XOpt, 8 + (2 * p.Dimension), penalty: 0, Formula);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Formula(PackedPoints z, PackedPoints values)
        {
            z.Subtract(xOpt).Apply(map).Squared();
            for (int point = 0; point < z.Count; point++)
            {
                values[point] = z[point] + (100 * Math.Sqrt(Sum(z.Point(point)[1..])));
            }
        }
    }

    public static Landscape DifferentPowers(BbobProblem p)
    {
        Tiled xOpt = Tile(p.XOpt);
        Tiled powers = Tile(p.Ramp(t => 2 + (4 * t)));
        LinearMap r = p.R;
        return p.Define(p.XOpt, 50 + (2 * p.Dimension), penalty: 0, (z, values) =>
            z.Subtract(xOpt).Apply(r).LogOfSize().Scale(powers).Exp().Sum(values).Root());
    }

    /// <summary>The map of f9 and f19, and the point that it takes to ½ in every coordinate.</summary>
    public static (LinearMap Map, double[] Minimizer) RosenbrockRotation(BbobProblem p)
    {
        double scale = RosenbrockScale(p);
        return (p.Q.ThenScale(p.Each(_ => scale)), p.Each(i => Sum(p.Q.Columns[i]) / (2 * scale)));
    }

    private static double RosenbrockScale(BbobProblem p) => Math.Max(1, Math.Sqrt(p.Dimension) / 8);

    private static Landscape Quadratic(BbobProblem p, double[] axisWeights)
    {
        Tiled xOpt = Tile(p.XOpt);
        Tiled weights = Tile(axisWeights);
        LinearMap r = p.R;
        return p.Define(p.XOpt, 90 + (2 * p.Dimension), penalty: 0, (z, values) =>
            z.Subtract(xOpt).Apply(r).Oscillate().Squared().Scale(weights).Sum(values));
    }
}
