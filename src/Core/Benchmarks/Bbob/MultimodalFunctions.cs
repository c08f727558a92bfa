using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;
using static ChaosOpt.Benchmarks.Bbob.PackedPoints;
using Tiled = System.Numerics.Vector<double>[];

namespace ChaosOpt.Benchmarks.Bbob;

/// <summary>BBOB's functions with many local minima that are not separable, f15 to f24.</summary>
internal static class MultimodalFunctions
{
    public static Landscape RotatedRastrigin(BbobProblem p)
    {
        Tiled xOpt = Tile(p.XOpt);
        Tiled skew = Tile(p.Ramp(t => 0.2 * t));
        LinearMap r = p.R;
        LinearMap map = p.Conditioning(10);
        return p.Define(p.XOpt, 160 + (4 * p.Dimension), penalty: 0, (z, values) =>
            z.Subtract(xOpt).Apply(r).Oscillate().Skew(skew).Apply(map).RastriginTerms().Sum(values));
    }

    public static Landscape Weierstrass(BbobProblem p)
    {
        Tiled xOpt = Tile(p.XOpt);
        LinearMap r = p.R;
        LinearMap map = p.Conditioning(0.01);
        return p.Define(p.XOpt, 200 + (4 * p.Dimension), penalty: 10.0 / p.Dimension, Formula);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Formula(PackedPoints z, PackedPoints values)
        {
            z.Subtract(xOpt).Apply(r).Oscillate().Apply(map).WeierstrassTerms().Sum(values);
            for (int point = 0; point < z.Count; point++)
            {
                double mean = values[point] / z.Dimension;
                values[point] = 10 * mean * mean * mean;
            }
        }
    }

    public static Landscape Schaffers(BbobProblem p, double condition)
    {
        Tiled xOpt = Tile(p.XOpt);
        Tiled skew = Tile(p.Ramp(t => 0.5 * t));
        LinearMap r = p.R;
        LinearMap map = p.Q.ThenScale(p.Lambda(condition));
        return p.Define(p.XOpt, 130 + (4 * p.Dimension), penalty: 10, (z, values) =>
        {
            z.Subtract(xOpt).Apply(r).Skew(skew).Apply(map).SchafferTerms().SumPairs(values);
            values.Linear(1.0 / (z.Dimension - 1), 0).Squared();
        });
    }

    public static Landscape GriewankRosenbrock(BbobProblem p)
    {
        (LinearMap map, double[] minimizer) = ValleyFunctions.RosenbrockRotation(p);
        return p.Define(minimizer, 40 + (2 * p.Dimension), penalty: 0, (z, values) =>
        {
            z.Apply(map).Linear(1, 0.5).RosenbrockTerms().GriewankTerms().SumPairs(values);
            values.Linear(10.0 / (z.Dimension - 1), 10);
        });
    }

    public static Landscape Schwefel(BbobProblem p)
    {
        const double Place = 4.2096874637;
        const double Depth = 418.9828872724339;

        double[] signs = Array.ConvertAll(BbobRandom.Uniform(p.Seed, p.Dimension), u => u < 0.5 ? -1.0 : 1);
        Tiled flips = Tile(signs);
        Tiled lambda = Tile(p.Lambda(10));
        return p.Define(p.Each(i => signs[i] * Place / 2), 45, penalty: 0, Formula);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Formula(PackedPoints z, PackedPoints values)
        {
            z.Scale(flips).Linear(2, -Place);
            for (int point = 0; point < z.Count; point++)
            {
                Span<double> offsets = z.Point(point);
                for (int i = offsets.Length - 1; i > 0; i--)
                {
                    offsets[i] += 0.25 * offsets[i - 1];
                }
            }

            z.Scale(lambda).Linear(100, 100 * Place).SchwefelTerms().Sum(values);
            values.Linear(0.01 / z.Dimension, 0.01 * Depth);
        }
    }

    public static Landscape Gallagher(BbobProblem p, int count, double reach, double topCondition)
    {
        const double Top = GallagherPeaks.Top;
        var peaks = new GallagherPeaks(p, count, reach, topCondition);
        LinearMap q = p.Q;
        return p.Define(peaks.Summit, (4 * count) + (2 * p.Dimension), penalty: 1, (z, values) =>
            peaks.LogHeight(z.Apply(q), values).Exp().Linear(-Top, Top).Oscillate().Squared());
    }

    public static Landscape Katsuura(BbobProblem p)
    {
        Tiled xOpt = Tile(p.XOpt);
        Tiled indices = Tile(p.Each(i => i + 1));
        LinearMap map = p.Conditioning(100);
        double power = 10 / PortableMath.Pow(p.Dimension, 1.2);
        double scale = 10.0 / (p.Dimension * p.Dimension);
        return p.Define(p.XOpt, 160 + (2 * p.Dimension), penalty: 1, (z, values) =>
        {
            // The product is a sum of logarithms, since in hundreds of dimensions it would overflow.
            z.Subtract(xOpt).Apply(map).KatsuuraTerms().Scale(indices).Linear(1, 1).LogOfSize().Sum(values);
            values.Linear(power, 0).Exp().Linear(scale, -scale);
        });
    }

    public static Landscape Lunacek(BbobProblem p)
    {
        const double Mu0 = 2.5;
        double kappa = 1 - (1 / ((2 * Math.Sqrt(p.Dimension + 20)) - 8.2));
        double gap = Mu0 + Math.Sqrt(((Mu0 * Mu0) - 1) / kappa);

        double[] signs = Array.ConvertAll(BbobRandom.Normal(p.Seed, p.Dimension), g => g < 0 ? -1.0 : 1);
        Tiled flips = Tile(signs);
        LinearMap map = p.Conditioning(100);
        return p.Define(p.Each(i => signs[i] * Mu0 / 2), 35 + (2 * p.Dimension), penalty: 1e4, Formula);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Formula(PackedPoints z, PackedPoints values)
        {
            z.Scale(flips).Linear(2, -Mu0);
            for (int point = 0; point < z.Count; point++)
            {
                double deepFunnel = 0;
                double wideFunnel = 0;
                foreach (double offset in z.Point(point))
                {
                    deepFunnel += offset * offset;
                    wideFunnel += (offset + gap) * (offset + gap);
                }

                values[point] = Math.Min(deepFunnel, z.Dimension + (kappa * wideFunnel));
            }

            z.Apply(map).CosineTerms();
            for (int point = 0; point < z.Count; point++)
            {
                values[point] += Sum(z.Point(point));
            }
        }
    }
}
