namespace ChaosOpt.Algorithms.Baselines;

internal sealed record DifferentialEvolutionOptions : AlgorithmOptions
{
    [Option("Members on each island.", Min = 4, Max = 1_000_000)]
    public int Population { get; init; } = 50;

    [Option("F: the weight of the difference between two members.", Above = 0, Max = 2)]
    public double Weight { get; init; } = 0.5;

    [Option("CR: the probability that a trial takes a coordinate from its donor.", Min = 0, Max = 1)]
    public double Crossover { get; init; } = 0.5;

    [Option(
        "A run ends when the members' values agree to this share of their size, or their points to this share of "
        + "every range.",
        Min = 0,
        Below = 1)]
    public double Tolerance { get; init; } = 1e-14;

    public override int Concurrency(int dimension, long budget) => Population;

    public override double Numbers(int dimension) => 2.0 * (Population + 16) * (dimension + 3);

    public override double Work(int dimension) => 12.0 * dimension;
}
