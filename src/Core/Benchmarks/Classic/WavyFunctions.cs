using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;
using static ChaosOpt.Benchmarks.LaneArithmetic;
using Lanes = System.Numerics.Vector<double>;

namespace ChaosOpt.Benchmarks.Classic;

/// <summary>The classic test functions whose local minima come from sines and cosines.</summary>
internal static class WavyFunctions
{
    public const double SchwefelBound = 500;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes Rastrigin(PointLanes x)
    {
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < x.Length; i++)
        {
            sum += Square(x[i]) - (10 * LaneMath.CosTwoPi(x[i])) + All(10);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes Griewank(PointLanes x)
    {
        Lanes sum = Lanes.Zero;
        Lanes product = Lanes.One;
        for (int i = 0; i < x.Length; i++)
        {
            sum += Square(x[i]);
            product *= LaneMath.CosTwoPi(x[i] * (1 / (Math.Tau * Math.Sqrt(i + 1))));
        }

        return (sum / 4000) - product + Lanes.One;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes Ackley(PointLanes x)
    {
        Lanes squares = Lanes.Zero;
        Lanes cosines = Lanes.Zero;
        for (int i = 0; i < x.Length; i++)
        {
            squares += Square(x[i]);
            cosines += LaneMath.CosTwoPi(x[i]);
        }

        // Grouped so that both terms are exactly 0 at the origin, and never below it.
        Lanes funnel = Lanes.One - LaneMath.Exp(-0.2 * Vector.SquareRoot(squares / x.Length));
        Lanes ripples = Lanes.One - LaneMath.Exp((cosines / x.Length) - Lanes.One);
        return (20 * funnel) + (Math.E * ripples);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes Schwefel226(PointLanes x)
    {
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < x.Length; i++)
        {
            sum -= SchwefelTerm(x[i]);
        }

        return sum / x.Length;
    }

    /// <summary>Past its usual bounds, the function is mirrored in them and rises with the distance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes ConfinedSchwefel226(PointLanes x)
    {
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < x.Length; i++)
        {
            Lanes excess = Excess(x[i], SchwefelBound);
            Lanes reflections = Vector.Round(x[i] * (0.5 / SchwefelBound));
            Lanes rest = x[i] - (reflections * (2 * SchwefelBound));
            Vector<long> even = Vector.Equals(Vector.Round(reflections * 0.5) * 2, reflections);
            sum += (1e-4 * Square(excess)) - SchwefelTerm(Vector.ConditionalSelect(even, rest, -rest));
        }

        return sum / x.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes Penalized1(PointLanes x)
    {
        Lanes previous = (x[0] + Lanes.One) * 0.25;
        Lanes sum = 10 * Square(LaneMath.SinPi(previous));
        for (int i = 1; i < x.Length; i++)
        {
            Lanes next = (x[i] + Lanes.One) * 0.25;
            sum += Square(previous) * (Lanes.One + (10 * Square(LaneMath.SinPi(next))));
            previous = next;
        }

        return (Math.PI / x.Length * (sum + Square(previous))) + Penalty(x, 10);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes Penalized2(PointLanes x)
    {
        Lanes sum = Square(LaneMath.SinPi(3 * x[0]));
        for (int i = 1; i < x.Length; i++)
        {
            sum += Square(x[i - 1] - Lanes.One) * (Lanes.One + Square(LaneMath.SinPi(3 * x[i])));
        }

        Lanes last = x[^1];
        sum += Square(last - Lanes.One) * (Lanes.One + Square(LaneMath.SinPi(2 * last)));
        return (0.1 * sum) + Penalty(x, 5);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes Alpine1(PointLanes x)
    {
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < x.Length; i++)
        {
            sum += Vector.Abs(x[i] * (LaneMath.Sin(x[i]) + All(0.1)));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes CosineMixture(PointLanes x)
    {
        Lanes squares = Lanes.Zero;
        Lanes cosines = Lanes.Zero;
        for (int i = 0; i < x.Length; i++)
        {
            squares += Square(x[i]);
            cosines += LaneMath.CosTwoPi(2.5 * x[i]);
        }

        return squares - (cosines / 10);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes InvertedCosineWave(PointLanes x)
    {
        Lanes sum = Lanes.Zero;
        for (int i = 1; i < x.Length; i++)
        {
            Lanes q = Square(x[i - 1]) + Square(x[i]) + (0.5 * x[i - 1] * x[i]);
            sum -= LaneMath.Exp(-0.125 * q) * LaneMath.CosTwoPi(4 / Math.Tau * Vector.SquareRoot(q));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes Schaffer(PointLanes x)
    {
        Lanes s = Square(x[0]) + Square(x[1]);
        Lanes wave = Square(LaneMath.Sin(Vector.SquareRoot(s))) - All(0.5);
        return (wave / Square(Lanes.One + (0.001 * s))) - All(0.5);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes SchwefelTerm(Lanes x) => x * LaneMath.SinPi(Vector.SquareRoot(Vector.Abs(x)) * (1 / Math.PI));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes Penalty(PointLanes x, double bound)
    {
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < x.Length; i++)
        {
            sum += Square(Square(Excess(x[i], bound)));
        }

        return 100 * sum;
    }
}
