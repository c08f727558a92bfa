using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Formulas;

/// <summary>
/// The places where a study's formulas take the worst of several arguments, as a minimized <c>max</c> does. An
/// argument's gap is what the output would gain if that argument counted: never above 0, and 0 for the one that does
/// count. The output plus a gap is smooth, so a descent can treat the arguments as constraints (the epigraph form).
/// </summary>
/// <param name="all">The kinks.</param>
/// <param name="gaps">Computes each gap as a constraint row.</param>
internal sealed class Kinks(IReadOnlyList<Kink> all, IBatchFunction? gaps)
{
    public static Kinks None { get; } = new([], null);

    public IReadOnlyList<Kink> All => all;

    public int GapCount => all is [.., var last] ? last.First + last.Count : 0;

    /// <summary>The gaps at evaluated points, in the constraints' rows. One that is not finite counts as 0.</summary>
    public LaneMatrix GapsAt(SearchSpace space, LaneMatrix positions, int count)
    {
        (LaneMatrix rows, LaneMatrix? slots) = (OutputRows.Create(GapCount, count), null);
        gaps?.Evaluate(space.Decode(positions, count, ref slots), count, rows);
        foreach (ref double gap in rows.Data.AsSpan())
        {
            gap = double.IsFinite(gap) ? gap : 0;
        }

        return rows;
    }

    /// <summary>The values that a descent holds at or below 0: a point's constraints, and then its gaps.</summary>
    public double[] RowsOf(SearchSpace space, Candidate point)
    {
        if (gaps is null)
        {
            return point.Constraints;
        }

        var position = new LaneMatrix(space.Dimension, 1);
        position.WriteColumn(0, point.Position);
        return [.. point.Constraints, .. GapsAt(space, position, 1).ConstraintsOf(0)];
    }
}

/// <summary>One <c>max</c>, <c>min</c> or <c>abs</c>, with those directly inside it.</summary>
/// <param name="Output">Which of the <see cref="OutputRows"/> it is a part of.</param>
/// <param name="First">The place of its first gap among all.</param>
/// <param name="Count">How many gaps it has.</param>
internal sealed record Kink(int Output, int First, int Count);
