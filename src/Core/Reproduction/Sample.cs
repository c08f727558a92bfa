namespace ChaosOpt.Reproduction;

/// <summary>How one run ended.</summary>
/// <param name="Value">Its best value.</param>
/// <param name="Error">How far that is above the minimum.</param>
/// <param name="Evaluations">How many it made; where it met a target, up to the one that did.</param>
/// <param name="MetTarget">Whether a target stopped it.</param>
internal sealed record RunOutcome(double Value, double Error, long Evaluations, bool MetTarget)
{
    public RunTrace? Trace { get; init; }
}

/// <summary>What figures need to know of a run.</summary>
/// <param name="Errors">Its improvements, as errors.</param>
/// <param name="CauchyShares">P after each round, where the algorithm has a belief space.</param>
/// <param name="Best">Its best point.</param>
internal sealed record RunTrace(IReadOnlyList<HistoryPoint> Errors, IReadOnlyList<double> CauchyShares, Point Best)
{
    public double ErrorAfter(double evaluations) =>
        Errors.LastOrDefault(point => point.Evaluations <= evaluations, Errors[0]).Value;
}

/// <summary>The runs of one search on one function, and the figures that papers make of them.</summary>
internal sealed record Sample(IReadOnlyList<RunOutcome> Runs)
{
    /// <summary>The errors as scores for a <see cref="PairedScores"/>: the negligible ones are ties.</summary>
    public double[] Errors => [.. Runs.Select(run => run.Error < Verdicts.Negligible ? 0 : run.Error)];

    public IEnumerable<RunTrace> Traces => Runs.Select(run => run.Trace).OfType<RunTrace>();

    public Estimate MeanValue => Statistics.Mean([.. Runs.Select(run => run.Value)]);

    public Estimate BestValue => Estimate.Exactly(Runs.Min(run => run.Value));

    public Estimate MedianError => Statistics.Median(Runs.Select(run => run.Error));

    public Estimate RootMeanSquareError => Statistics.RootMeanSquare(Runs.Select(run => run.Error));

    /// <summary>The evaluations that it took to meet the target, in the runs that did.</summary>
    public double[] Steps => [.. Runs.Where(run => run.MetTarget).Select(run => (double)run.Evaluations)];

    public Estimate? MeanSteps => Steps is [] ? null : Statistics.Mean(Steps);

    /// <inheritdoc cref="Metric.ExpectedSteps"/>
    public Estimate? ExpectedSteps => Steps is []
        ? null
        : Statistics.CostOfSuccess([.. Runs.Select(run => ((double)run.Evaluations, run.MetTarget))]);

    /// <summary>
    /// Scores for a <see cref="PairedScores"/>: 0 for an error below the tolerance, and 1 for any other.
    /// </summary>
    public double[] Misses(double tolerance) => [.. Runs.Select(run => run.Error < tolerance ? 0.0 : 1)];

    public Estimate Success(double tolerance) =>
        Statistics.Percent(100.0 * Runs.Count(run => run.Error < tolerance) / Runs.Count, Runs.Count);
}

/// <summary>A search's runs on a function as published, and on the same function shifted where it can be.</summary>
internal sealed record Measurement(string Function, string Algorithm, Sample Plain, Sample? Shifted)
{
    public ResultRow Row(Metric metric, Func<Sample, Estimate?> figure, Estimate? published = null) =>
        new(Function, Algorithm, metric)
        {
            Runs = Plain.Runs.Count,
            Published = published,
            Measured = figure(Plain),
            Shifted = Shifted is null ? null : figure(Shifted),
        };

    /// <summary>The errors of both on the function as published.</summary>
    public PairedScores Against(Measurement rival) => new(Function, Plain.Errors, rival.Plain.Errors);

    /// <summary>Whether the runs of both came within a tolerance.</summary>
    public PairedScores Against(Measurement rival, double tolerance) =>
        new(Function, Plain.Misses(tolerance), rival.Plain.Misses(tolerance));
}
