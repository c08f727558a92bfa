namespace ChaosOpt.Numerics;

/// <summary>The constraints of a quadratic program in d, whichever method solves it: a box, and linear rows.</summary>
/// <param name="size">The length of d.</param>
internal abstract class ConvexProgram(int size)
{
    public double[] Lower { get; } = new double[size];

    public double[] Upper { get; } = new double[size];

    public List<LinearRow> Rows { get; } = [];

    /// <summary>
    /// What it costs to miss a row by 1, and so the largest multiplier. Where it is finite the program is elastic, and
    /// has a solution even if its rows contradict each other. The box always holds.
    /// </summary>
    public double Penalty { get; set; } = double.PositiveInfinity;

    /// <summary>The Lagrange multiplier of a row in the last solution. It is negative at the row's floor.</summary>
    public abstract double Multiplier(int row);
}

/// <summary>The constraint <c>Floor ≤ Normal·d ≤ Limit</c>.</summary>
internal readonly record struct LinearRow(SparseVector Normal, double Limit, double Floor = double.NegativeInfinity)
{
    public static implicit operator LinearRow((double[] Normal, double Limit) row) => new(row.Normal, row.Limit);

    /// <summary>By how much a step misses it; negative where it has room.</summary>
    public double Miss(double[] step)
    {
        double rise = Normal.Dot(step);
        return Math.Max(rise - Limit, Floor - rise);
    }
}
