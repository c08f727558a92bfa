using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using ChaosOpt.Numerics;

namespace ChaosOpt.Chaos;

/// <summary>
/// The states of many orbits of an <see cref="IRecurrence"/>, and the watch that keeps them alive. A computer has
/// finitely many numbers, so every orbit ends in a cycle. One that meets an earlier state of its own is drawn again.
/// </summary>
internal sealed class IteratedOrbits
{
    /// <summary>A cycle up to this long is left within twice as many steps, however late it is entered.</summary>
    private const int ShortCycle = 64;

    /// <summary>An orbit that misses a very narrow screen this often is drawn again inside it.</summary>
    public const int MostDiscards = 1000;

    public required int Count { get; init; }

    /// <summary>Fresh states are a hash of this, so the order in which lanes ask does not matter.</summary>
    public required ulong Key { get; init; }

    public required double[] States { get; init; }

    /// <summary>The states at the last multiple of <see cref="ShortCycle"/> steps.</summary>
    [JsonInclude]
    private double[] Recent { get => field ??= new double[States.Length]; init; }

    /// <summary>The states at the last power of two steps: Brent's test, which finds a cycle of any length.</summary>
    [JsonInclude]
    private double[] Distant { get => field ??= new double[States.Length]; init; }

    [JsonInclude]
    private long Steps { get; set; }

    /// <summary>Advances each orbit until its value is inside (r, 1 − r), and writes that value, padded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance<TMap>(TMap map, double r, Span<double> values)
        where TMap : struct, IRecurrence
    {
        Remember();
        Span<Vector<double>> states = Lanes.Of(States), recent = Lanes.Of(Recent), distant = Lanes.Of(Distant);
        Span<Vector<double>> results = Lanes.Of(values);
        Vector<double> floor = new(map.Floor), low = new(r), high = new(1 - r);
        for (int v = 0, first = 0; first < Count; v++, first += Vector<double>.Count)
        {
            Vector<double> state = states[v], z;
            Vector<long> pending = Vector.LessThan(Vector<long>.Indices, new Vector<long>(Count - first));
            int discards = 0;
            do
            {
                Vector<double> next = map.Step(state);
                z = map.Value(next);
                Vector<long> repeats =
                    Vector.Equals(next, state) | Vector.Equals(next, recent[v]) | Vector.Equals(next, distant[v]);
                Vector<long> alive = Vector.GreaterThan(z, floor) & Vector.LessThan(z, Vector<double>.One) & ~repeats;
                if ((pending & ~alive) != Vector<long>.Zero)
                {
                    next = Vector.ConditionalSelect(alive, next, map.State(Draw(first, state, 0)));
                }

                state = Vector.ConditionalSelect(pending, next, state);
                z = map.Value(state);
                pending &= ~(Vector.GreaterThan(z, low) & Vector.LessThan(z, high));
            }
            while (pending != Vector<long>.Zero && ++discards < MostDiscards);

            if (discards == MostDiscards)
            {
                state = Vector.ConditionalSelect(pending, map.State(Draw(first, state, r)), state);
                z = map.Value(state);
            }

            (states[v], results[v]) = (state, z);
        }
    }

    /// <summary>Restarts all orbits from padded values. Those not strictly inside (0, 1) are drawn instead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Seed<TMap>(TMap map, Span<double> values)
        where TMap : struct, IRecurrence
    {
        Span<Vector<double>> states = Lanes.Of(States), seeds = Lanes.Of(values);
        for (int v = 0; v < states.Length; v++)
        {
            Vector<double> z = seeds[v];
            Vector<long> inside = Vector.GreaterThan(z, Vector<double>.Zero) & Vector.LessThan(z, Vector<double>.One);
            if (inside != Vector<long>.AllBitsSet)
            {
                z = Vector.ConditionalSelect(inside, z, Draw(v * Vector<double>.Count, states[v], 0));
            }

            states[v] = map.State(z);
        }
    }

    public void Seed<TMap>(TMap map, int orbit, double z)
        where TMap : struct, IRecurrence =>
        States[orbit] = map.State(new(z is > 0 and < 1 ? z : Draw(orbit, States[orbit])))[0];

    private void Remember()
    {
        if (Steps % ShortCycle == 0)
        {
            States.CopyTo(Recent, 0);
            if (BitOperations.IsPow2(Steps))
            {
                States.CopyTo(Distant, 0);
            }
        }

        Steps++;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Vector<double> Draw(int first, Vector<double> states, double r)
    {
        Span<double> values = stackalloc double[Vector<double>.Count];
        for (int lane = 0; lane < values.Length; lane++)
        {
            values[lane] = r + ((1 - (2 * r)) * Draw(first + lane, states[lane]));
        }

        return new Vector<double>(values);
    }

    private double Draw(int orbit, double state)
    {
        ulong place = RandomStream.Mix(Key + ((ulong)Steps << 24) + (ulong)orbit);
        ulong bits = RandomStream.Mix(place ^ BitConverter.DoubleToUInt64Bits(state));
        return ((long)(bits >> 12) + 0.5) * (1.0 / (1L << 52));
    }
}
