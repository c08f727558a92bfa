namespace ChaosOpt.Algorithms.Models.Bayes;

/// <summary>How much computation a proposal is worth.</summary>
/// <param name="Capacity">The most results that models hold.</param>
/// <param name="Candidates">How many random points are scored.</param>
/// <param name="Starts">How many of them are refined: 1, 2 or 4.</param>
/// <param name="RefiningSteps">The most steps of one refinement.</param>
/// <param name="FittingSteps">The most steps of a fit of hyperparameters from a warm start.</param>
/// <param name="LeastFitInterval">Hyperparameters are kept for at least so many results.</param>
internal sealed record Effort(
    int Capacity, int Candidates, int Starts, int RefiningSteps, int FittingSteps, int LeastFitInterval)
{
    public static Effort Thorough { get; } = new(200, 128, 4, 30, 10, 1);

    /// <summary>For thousands of evaluations, which are then unlikely to be expensive.</summary>
    public static Effort Quick(int dimension) => new(Math.Min(16 + (4 * dimension), 200), 8, 1, 4, 4, 48);
}
