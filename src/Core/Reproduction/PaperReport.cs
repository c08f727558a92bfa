namespace ChaosOpt.Reproduction;

/// <summary>What rerunning one paper's experiments gave: plain data, for any kind of display.</summary>
internal sealed record PaperReport(
    string Id, string Title, IReadOnlyList<ResultTable> Tables, IReadOnlyList<Claim> Claims)
{
    /// <summary>The paper's figures, drawn from our runs.</summary>
    public IReadOnlyList<PaperFigure> Figures { get; init; } = [];
}

/// <param name="Title">Which of the paper's tables it is, or what else it shows.</param>
/// <param name="Method">The settings, in words.</param>
/// <param name="Rows">Its figures.</param>
internal sealed record ResultTable(string Title, string Method, IReadOnlyList<ResultRow> Rows);

/// <summary>One figure, as published and as measured.</summary>
/// <param name="Function">The test function.</param>
/// <param name="Algorithm">The algorithm, with the settings that vary in its table.</param>
/// <param name="Metric">What the figure is.</param>
internal sealed record ResultRow(string Function, string Algorithm, Metric Metric)
{
    public int Runs { get; init; }

    /// <summary>Null where the paper has no such figure.</summary>
    public Estimate? Published { get; init; }

    /// <summary>Null where the function is unidentified, or no run gave the figure.</summary>
    public Estimate? Measured { get; init; }

    /// <summary>The same with the optimum at a random place, new for each run.</summary>
    public Estimate? Shifted { get; init; }

    public Agreement? Verdict => Published is null ? null
        : Runs == 0 ? Agreement.Unidentified
        : Verdicts.Compare(Measured, Published, higherIsBetter: Metric is Metric.SuccessPercent or Metric.SavingFactor);
}

/// <summary>A figure with its 95% confidence interval.</summary>
internal sealed record Estimate(double Value, double Low, double High)
{
    /// <summary>A figure whose spread is not known.</summary>
    public static Estimate Exactly(double value) => new(value, value, value);
}

/// <param name="Statement">What the paper says, or what its reader would take for granted.</param>
/// <param name="Verdict">What the runs say to it.</param>
/// <param name="Evidence">The figures behind the verdict.</param>
internal sealed record Claim(string Statement, Support Verdict, string Evidence)
{
    /// <summary>The same, with a sentence after the evidence.</summary>
    public Claim Remark(string sentence) => this with { Evidence = $"{Evidence}. {sentence}" };
}

internal enum Metric
{
    MeanValue,
    BestValue,
    MedianError,
    RootMeanSquareError,
    SuccessPercent,
    MeanGenerations,
    MeanSteps,

    /// <summary>The evaluations of all runs, failed ones too, for each run that met the target.</summary>
    ExpectedSteps,

    /// <summary>How many times as many points a rival needs for the same success rate.</summary>
    SavingFactor,
}

/// <summary>How a measured figure stands to the published one.</summary>
internal enum Agreement
{
    Agrees,
    Better,
    Worse,

    /// <summary>The paper does not say which function it used, so nothing was run.</summary>
    Unidentified,
}

internal enum Support
{
    Holds,
    Fails,

    /// <summary>The runs neither support it nor contradict it.</summary>
    NotShown,
}
