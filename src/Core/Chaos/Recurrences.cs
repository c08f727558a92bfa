using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;

namespace ChaosOpt.Chaos;

/// <summary>A map of one variable, with an orbit in each lane.</summary>
internal interface IRecurrence
{
    /// <summary>An orbit whose value falls to this, or rises to 1, has no future and is drawn again.</summary>
    double Floor { get; }

    Vector<double> Step(Vector<double> state);

    /// <summary>The value z of a state.</summary>
    Vector<double> Value(Vector<double> state);

    /// <summary>A state whose value is z, or as near as the map allows.</summary>
    Vector<double> State(Vector<double> z);
}

internal readonly struct LogisticRecurrence : IRecurrence
{
    public double Floor => 1e-12;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Step(Vector<double> state) => 4 * state * (Vector<double>.One - state);

    public Vector<double> Value(Vector<double> state) => state;

    public Vector<double> State(Vector<double> z) => z;
}

internal readonly struct FuchRecurrence : IRecurrence
{
    public double Floor => 1e-8;

    /// <summary>The angle is taken in turns, so that no platform's own cosine has a say in the orbit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Step(Vector<double> state) =>
        LaneMath.CosTwoPi(new Vector<double>(0.5 / Math.PI) / (state * state));

    public Vector<double> Value(Vector<double> state) => Vector.Abs(state);

    public Vector<double> State(Vector<double> z) => z;
}

internal readonly struct GaussRecurrence : IRecurrence
{
    public double Floor => 1e-10;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Step(Vector<double> state)
    {
        // The inverse of a tiny seed would be infinite, and its fractional part NaN.
        Vector<double> inverse = Vector<double>.One / Vector.MaxNative(state, new(Floor));
        return inverse - Vector.Floor(inverse);
    }

    public Vector<double> Value(Vector<double> state) => state;

    public Vector<double> State(Vector<double> z) => z;
}

/// <summary>Its states are the integers X, which doubles hold exactly.</summary>
internal readonly struct SkewTentRecurrence : IRecurrence
{
    public double Floor => 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Step(Vector<double> state)
    {
        ref double first = ref Unsafe.As<Vector<double>, double>(ref state);
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            ref double x = ref Unsafe.Add(ref first, lane);
            x = SkewTent.Next(double.ConvertToIntegerNative<long>(x));
        }

        return state;
    }

    public Vector<double> Value(Vector<double> state) => state / new Vector<double>(SkewTent.States);

    public Vector<double> State(Vector<double> z) =>
        Lanes.Clamp(Vector.Round(z * SkewTent.States), Vector<double>.One, new(SkewTent.States - 1));
}
