namespace ChaosOpt.Views;

/// <summary>A fit's data beside its model at one point. The lists have a number for each row that is shown.</summary>
internal sealed record FitView
{
    /// <summary>The side that is observed, as it was written.</summary>
    public required string Left { get; init; }

    /// <summary>The model's column; null where it has several, or none.</summary>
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

    public FitCurve? Curve { get; init; }
}

/// <summary>The model over the whole range of its predictor.</summary>
internal sealed record FitCurve(double[] X, double[] Y);
