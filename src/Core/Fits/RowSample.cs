using ChaosOpt.Numerics;

namespace ChaosOpt.Fits;

/// <summary>Chooses the rows on which a large fit is searched.</summary>
internal static class RowSample
{
    /// <summary>
    /// One row at random from each of so many equal stretches, which covers sorted and grouped data and has no period
    /// to alias with. The ends of the model's columns join them, since a formula is first undefined there.
    /// </summary>
    /// <param name="fit">The fit.</param>
    /// <param name="size">How many stretches.</param>
    /// <param name="pattern">Adds half as many rows from where the residuals stand out.</param>
    /// <param name="random">The island's numbers.</param>
    public static int[] Draw(FitFunction fit, int size, ResidualPattern? pattern, RandomStream random)
    {
        List<int> rows = pattern?.Rows(size / 2, random) ?? [];
        foreach (ColumnRange range in fit.Predictors)
        {
            rows.AddRange(range.LowRow, range.HighRow);
        }

        for (long stretch = 0; stretch < size; stretch++)
        {
            int first = (int)(stretch * fit.RowsUsed / size), next = (int)((stretch + 1) * fit.RowsUsed / size);
            rows.Add(first + random.NextIndex(next - first));
        }

        return [.. rows];
    }
}
