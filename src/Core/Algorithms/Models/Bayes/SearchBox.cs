namespace ChaosOpt.Algorithms.Models.Bayes;

/// <summary>A part of the <see cref="UnitCube"/>. A categorical variable is either held or free.</summary>
internal sealed record SearchBox(double[] Lower, double[] Upper)
{
    /// <summary>The box with those half-widths. A half-width of 0 holds a categorical variable.</summary>
    public static SearchBox Around(UnitCube cube, double[] centre, Func<int, double> halfWidth)
    {
        (double[] lower, double[] upper) = ([.. centre], [.. centre]);
        foreach (int j in Enumerable.Range(0, centre.Length).Where(j => halfWidth(j) > 0))
        {
            (lower[j], upper[j]) = cube.Axes[j].IsUnordered
                ? (0, cube.Axes[j].Levels - 1)
                : (Math.Clamp(centre[j] - halfWidth(j), 0, 1), Math.Clamp(centre[j] + halfWidth(j), 0, 1));
        }

        return new(lower, upper);
    }

    public bool Contains(double[] point) =>
        point.Index().All(each => each.Item >= Lower[each.Index] && each.Item <= Upper[each.Index]);

    public double Width(int j) => Upper[j] - Lower[j];
}
