namespace ChaosOpt.Numerics;

/// <summary>
/// Minimizes ½dᵀHd + gᵀd for a sparse H and sparse, elastic rows. It leaves out the constraints that are far away until
/// a solution violates one, since most of a packing's pairs never touch.
/// </summary>
/// <param name="size">The length of d.</param>
internal sealed class SparseProgram(int size) : ConvexProgram(size)
{
    private double[] multipliers = [];

    public override double Multiplier(int row) => multipliers[row];

    /// <summary>False where the program is too dense or too badly conditioned.</summary>
    /// <param name="hessian">H.</param>
    /// <param name="gradient">g.</param>
    /// <param name="reach">How long the solution is expected to be.</param>
    /// <param name="step">Receives d.</param>
    public bool TrySolve(SparseHessian hessian, double[] gradient, double reach, double[] step)
    {
        List<LinearRow> rows = [.. Rows, .. Lower.Select((low, k) => new LinearRow(new([1], [k]), Upper[k], low))];
        double[] distances = [.. rows.Select(row => Math.Min(row.Limit, -row.Floor) / SumOfSizes(row.Normal.Values))];
        bool[] isTaken = [.. distances.Select(distance => distance <= reach)];
        while (true)
        {
            int[] taken = [.. Enumerable.Range(0, rows.Count).Where(row => isTaken[row])];
            InteriorPoint? solver = InteriorPoint.Create(
                hessian, gradient, [.. taken.Select(row => (rows[row], row < Rows.Count))], Penalty);
            if (solver is null || !solver.TrySolve(step))
            {
                return false;
            }

            int[] missed = [.. Enumerable.Range(0, rows.Count).Where(row => !isTaken[row] && rows[row].Miss(step) > 0)];
            if (missed is [])
            {
                multipliers = new SparseVector(solver.Multipliers(), taken).ToDense(rows.Count);
                return true;
            }

            // The reach grows too, so that few rounds are enough.
            reach = Math.Max(2 * reach, missed.Min(row => distances[row]));
            isTaken = [.. isTaken.Select((was, row) => was || distances[row] <= reach)];
            Array.ForEach(missed, row => isTaken[row] = true);
        }
    }

    private static double SumOfSizes(double[] values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += Math.Abs(value);
        }

        return sum;
    }
}
