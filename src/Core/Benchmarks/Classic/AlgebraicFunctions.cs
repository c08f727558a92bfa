using System.Numerics;
using System.Runtime.CompilerServices;
using static ChaosOpt.Benchmarks.LaneArithmetic;
using Lanes = System.Numerics.Vector<double>;

namespace ChaosOpt.Benchmarks.Classic;

/// <summary>The classic test functions that need no sine or exponential.</summary>
internal static class AlgebraicFunctions
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes Sphere(PointLanes x)
    {
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < x.Length; i++)
        {
            sum += Square(x[i]);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes Rosenbrock(PointLanes x)
    {
        Lanes sum = Lanes.Zero;
        for (int i = 1; i < x.Length; i++)
        {
            sum += (100 * Square(x[i] - Square(x[i - 1]))) + Square(Lanes.One - x[i - 1]);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes Schwefel12(PointLanes x)
    {
        Lanes sum = Lanes.Zero;
        Lanes prefix = Lanes.Zero;
        for (int i = 0; i < x.Length; i++)
        {
            prefix += x[i];
            sum += Square(prefix);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes Schwefel222(PointLanes x)
    {
        Lanes sum = Lanes.Zero;
        Lanes product = Lanes.One;
        for (int i = 0; i < x.Length; i++)
        {
            Lanes size = Vector.Abs(x[i]);
            sum += size;
            product *= size;
        }

        return sum + product;
    }

    /// <summary>The noise is a hash of the point's bits, so that a seed still decides a whole run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes NoisyQuartic(PointLanes x)
    {
        Lanes sum = Lanes.Zero;
        var hash = new Vector<ulong>(0x9E3779B97F4A7C15);
        for (int i = 0; i < x.Length; i++)
        {
            sum += (i + 1) * Square(Square(x[i]));
            hash = (hash ^ Vector.AsVectorUInt64(x[i])) * 0xBF58476D1CE4E5B9;
            hash ^= hash >>> 32;
        }

        hash *= 0x94D049BB133111EB;
        Lanes fromOneToTwo = Vector.AsVectorDouble(hash >>> 12) | Lanes.One;
        return sum + (fromOneToTwo - Lanes.One);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes Step(PointLanes x)
    {
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < x.Length; i++)
        {
            sum += Square(Vector.Floor(x[i] + All(0.5)));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes StyblinskiTang(PointLanes x) => StyblinskiTangSum(x) / x.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes StyblinskiTang100(PointLanes x) => StyblinskiTangSum(x) / 100;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes DixonPrice(PointLanes x)
    {
        Lanes sum = Square(x[0] - Lanes.One);
        for (int i = 1; i < x.Length; i++)
        {
            sum += (i + 1) * Square((2 * Square(x[i])) - x[i - 1]);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes SixHumpCamel(PointLanes x)
    {
        Lanes a = Square(x[0]);
        Lanes b = Square(x[1]);
        return ((All(4) - (2.1 * a) + (a * a / 3)) * a) + (x[0] * x[1]) + (4 * (b - Lanes.One) * b);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes GoldsteinPrice(PointLanes x)
    {
        // In these two combinations of the coordinates, each factor is a polynomial of one variable.
        Lanes u = x[0] + x[1];
        Lanes v = (2 * x[0]) - (3 * x[1]);
        return (Lanes.One + (Square(u + Lanes.One) * (All(19) - (14 * u) + (3 * u * u))))
            * (All(30) + (v * v * (All(18) - (16 * v) + (3 * v * v))));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes StyblinskiTangSum(PointLanes x)
    {
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < x.Length; i++)
        {
            Lanes square = Square(x[i]);
            sum += (square * (square - All(16))) + (5 * x[i]);
        }

        return sum;
    }
}
