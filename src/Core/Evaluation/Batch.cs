using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Evaluation;

/// <summary>
/// Points of the search space with their fitness, one in each lane: a population, or trials to evaluate.
/// </summary>
internal sealed class Batch
{
    private (int[], int[])? sorting;

    /// <summary>Makes room for that many members, none of them evaluated.</summary>
    public Batch(int dimension, int count)
    {
        Points = new LaneMatrix(dimension, count);
        Values = new double[Points.Stride];
        Violations = new double[Points.Stride];
        Count = count;
        Array.Fill(Values, double.PositiveInfinity);
        Array.Fill(Violations, double.PositiveInfinity);
    }

    [JsonConstructor]
    public Batch(LaneMatrix points, double[] values, double[] violations)
    {
        Points = points;
        Values = values;
        Violations = violations;
    }

    public LaneMatrix Points { get; }

    public double[] Values { get; }

    public double[] Violations { get; }

    /// <summary>How many members are in use, at most as many as it was made for.</summary>
    public int Count { get; set; }

    public Fitness this[int member]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Values[member], Violations[member]);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => (Values[member], Violations[member]) = (value.Value, value.Violation);
    }

    /// <summary>The best member; of equals, the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Best()
    {
        int best = 0;
        Fitness fitness = this[0];
        for (int i = 1; i < Count; i++)
        {
            if (this[i].Beats(fitness))
            {
                (best, fitness) = (i, this[i]);
            }
        }

        return best;
    }

    /// <summary>The member that has the trial of that number, where the members take turns to propose.</summary>
    public int MemberOf(long trial) => (int)((trial - 1) % Count);

    /// <summary>The worst member; of equals, the last.</summary>
    public int Worst()
    {
        int worst = 0;
        for (int i = 1; i < Count; i++)
        {
            worst = this[i].Beats(this[worst]) ? worst : i;
        }

        return worst;
    }

    /// <summary>Lists the best members, as many as the span holds, from the best on. Equals keep their order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rank(Span<int> order)
    {
        // Insertion is the quickest for the usual few, but quadratic.
        if (order.Length > 48)
        {
            Sort().AsSpan(0, Math.Min(Count, order.Length)).CopyTo(order);
            return;
        }

        for (int i = 0; i < Count; i++)
        {
            Fitness fitness = this[i];
            int place = Math.Min(i, order.Length);
            for (; place > 0 && fitness.Beats(this[order[place - 1]]); place--)
            {
                if (place < order.Length)
                {
                    order[place] = order[place - 1];
                }
            }

            if (place < order.Length)
            {
                order[place] = i;
            }
        }
    }

    public void Set(int member, ReadOnlySpan<double> position, Fitness fitness)
    {
        Points.WriteColumn(member, position);
        this[member] = fitness;
    }

    public void Set(int member, Batch source, int sourceMember)
    {
        Points.CopyColumn(member, source.Points, sourceMember);
        this[member] = source[sourceMember];
    }

    /// <summary>Replaces each member that the trial in the same place beats or, if asked, equals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void KeepBetter(Batch trials, bool orEqual = false)
    {
        Span<Vector<double>> values = Lanes.Of(Values), violations = Lanes.Of(Violations);
        Span<Vector<double>> newValues = Lanes.Of(trials.Values), newViolations = Lanes.Of(trials.Violations);
        Span<Vector<double>> points = Lanes.Of(Points.Data), newPoints = Lanes.Of(trials.Points.Data);
        for (int v = 0; v < LaneMatrix.VectorsFor(Count); v++)
        {
            Vector<long> wins = orEqual
                ? ~Fitness.Beats(values[v], violations[v], newValues[v], newViolations[v])
                : Fitness.Beats(newValues[v], newViolations[v], values[v], violations[v]);
            wins &= Vector.LessThan(Vector<long>.Indices, new Vector<long>(Count - (v * Vector<long>.Count)));
            if (wins == Vector<long>.Zero)
            {
                continue;
            }

            values[v] = Vector.ConditionalSelect(wins, newValues[v], values[v]);
            violations[v] = Vector.ConditionalSelect(wins, newViolations[v], violations[v]);
            for (int to = v, from = v; to < points.Length; to += values.Length, from += newValues.Length)
            {
                points[to] = Vector.ConditionalSelect(wins, newPoints[from], points[to]);
            }
        }
    }

    /// <summary>All members from the best on, by merging ever longer runs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Sort()
    {
        (int[] from, int[] to) = sorting ??= (new int[Values.Length], new int[Values.Length]);
        for (int i = 0; i < Count; i++)
        {
            from[i] = i;
        }

        for (int run = 1; run < Count; run *= 2, (from, to) = (to, from))
        {
            for (int start = 0; start < Count; start += 2 * run)
            {
                int middle = Math.Min(start + run, Count), end = Math.Min(middle + run, Count);
                for (int at = start, left = start, right = middle; at < end; at++)
                {
                    bool takesRight = left == middle || (right < end && this[from[right]].Beats(this[from[left]]));
                    to[at] = takesRight ? from[right++] : from[left++];
                }
            }
        }

        return from;
    }
}
