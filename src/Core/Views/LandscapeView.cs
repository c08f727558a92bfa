namespace ChaosOpt.Views;

/// <summary>The plane of a study's two free variables, with the best points on it.</summary>
internal sealed record LandscapeView(PlotAxis X, PlotAxis Y)
{
    public Surface? Surface { get; init; }

    /// <summary>Why there can be no surface.</summary>
    public string? Note { get; init; }

    public CloseUp? CloseUp { get; init; }

    public Mark? Best { get; init; }

    public required IReadOnlyList<Mark> Islands { get; init; }

    public required IReadOnlyList<Mark> Path { get; init; }
}

/// <summary>An evaluated point, by its places on two <see cref="PlotAxis">axes</see>.</summary>
internal sealed record Mark(double X, double Y, double Value, bool Feasible);

/// <summary>The part of a landscape around its best point, on a finer grid.</summary>
internal sealed record CloseUp(PlotAxis X, PlotAxis Y, Surface Surface);
