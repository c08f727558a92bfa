namespace ChaosOpt;

/// <summary>An objective that fits a model to data: the sum over the rows of weight × (left − right)².</summary>
/// <param name="Formula">
/// The two sides, such as <c>y ~ a*(1 - exp(-b*x))</c>. Its names are variables, lets and columns of the data.
/// </param>
/// <param name="Data">The rows.</param>
public sealed record FitObjective(string Formula, FitData Data) : Objective
{
    /// <summary>
    /// A formula of columns, such as <c>w</c> or <c>1/sigma^2</c>, that multiplies each row's squared residual. A row
    /// whose weight is 0 is left out. Without it, every weight is 1.
    /// </summary>
    public string? Weights { get; init; }

    /// <summary>What is summed in place of each weighted residual's square, so that outliers count for less.</summary>
    public FitLoss Loss { get; init; }

    /// <summary>The size of a weighted residual at which a robust <see cref="Loss"/> departs from the square.</summary>
    public double LossScale { get; init; } = 1;
}
