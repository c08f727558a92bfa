namespace ChaosOpt.Algorithms.Parts;

/// <summary>The parameters of selection and of the stop rule.</summary>
internal abstract record EvolutionOptions : AlgorithmOptions
{
    [Option("m: individuals on each island.", Min = 2, Max = 1_000_000)]
    public int Population { get; init; } = 50;

    [Option("q: the opponents that each individual meets in the tournament.", Min = 1, Max = 1000)]
    public int Opponents { get; init; } = 10;

    [Option("T: generations of one run. By default 1000; with restarts, 100 × variables if that is more.", Min = 1)]
    public int? Generations { get; init; }

    [Option(
        "ε: a run ends when the mean value is this close to the best one; 0 turns that off. It is a share of the "
        + "first such gap, if that was below 1.",
        Min = 0)]
    public double Tolerance { get; init; } = 1e-4;

    public override int Concurrency(int dimension, long budget) => Population;

    public override double Numbers(int dimension) => (Population + 8.0) * ((8.0 * dimension) + 12);

    public override double Work(int dimension) => (60.0 * dimension) + (30.0 * Opponents);
}

/// <summary>The parameters of self-adapting step sizes.</summary>
internal interface IStepSizeOptions
{
    const string InitialSummary = "The first step size σ, in the variables' units. By default 3√n.";

    const string SmallestSummary =
        "The floor of σ, in the variables' units. For a variable with a range below 1 it is a share of that range.";

    double? InitialStep { get; }

    double SmallestStep { get; }
}
