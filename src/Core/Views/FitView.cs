namespace ChaosOpt.Views;

/// <summary>A fit's data beside its model at one point. The lists have a number for each row that is shown.</summary>
internal sealed record FitView
{
    /// <summary>The side that is observed, as it was written.</summary>
    public required string Left { get; init; }

    /// <summary>The column along the axis; null where the model has none, or several that form no groups.</summary>
    public string? Predictor { get; init; }

    public string? Weights { get; init; }

    /// <summary>How many rows the fit uses.</summary>
    public required int Rows { get; init; }

    /// <summary>Among how many of them the outliers were sought.</summary>
    public required int Scanned { get; init; }

    /// <summary>How many rows are shown for their large residuals alone. They come last.</summary>
    public required int Outliers { get; init; }

    /// <summary>Each row's number among those used, from 1.</summary>
    public required int[] Numbers { get; init; }

    public double[]? X { get; init; }

    public required double[] Observed { get; init; }

    public required double[] Fitted { get; init; }

    /// <summary>Observed less fitted, times the root of the weight.</summary>
    public required double[] Residuals { get; init; }

    /// <summary>What suits the predictor.</summary>
    public Scale Scale { get; init; }

    /// <summary>Null also where there are groups.</summary>
    public FitCurve? Curve { get; init; }

    /// <summary>The rows that share their values in the model's other columns; empty where it has only one.</summary>
    public FitGroup[] Groups { get; init; } = [];

    /// <summary>Each row's place in those.</summary>
    public int[]? GroupOfRow { get; init; }
}

/// <param name="Label">Its values, such as <c>arm = 'drug'</c>.</param>
/// <param name="Curve">Null where its rows share one value of the predictor.</param>
internal sealed record FitGroup(string Label, FitCurve? Curve);

/// <summary>The model over the whole range of its predictor.</summary>
/// <param name="X">The predictor.</param>
/// <param name="Y">The model.</param>
/// <param name="Reach">How far its 95% confidence band reaches above and below; null where it has none.</param>
internal sealed record FitCurve(double[] X, double[] Y, double[]? Reach);
