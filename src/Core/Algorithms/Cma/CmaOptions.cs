namespace ChaosOpt.Algorithms.Cma;

internal sealed record CmaOptions : AlgorithmOptions
{
    /// <summary>Past this many variables, a full matrix takes longer to learn than usual budgets allow.</summary>
    public const int LargestFull = 100;

    [Option("λ: samples in each generation of the first run; 4 + ⌊3 ln(variables)⌋ by default.", Min = 4, Max = 1e6)]
    public int? Population { get; init; }

    [Option("The first step size, as a fraction of each variable's range.", Min = 1e-12, Max = 1)]
    public double Sigma { get; init; } = 0.2;

    [Option("How runs follow each other: ipop doubles the population; bipop adds small runs in between.")]
    public CmaRestarts Restarts { get; init; } = CmaRestarts.Bipop;

    [Option("Learn only each variable's scale, in linear time and memory. By default with over 100 variables.")]
    public bool? Diagonal { get; init; }

    /// <summary>Where restarts stop growing the population, so that memory stays small.</summary>
    public static int LargestPopulation(int dimension) => Math.Clamp(500_000 / Math.Max(dimension, 1), 64, 5000);

    public bool IsDiagonal(int dimension) => Diagonal ?? dimension > LargestFull;

    public override int Concurrency(int dimension, long budget) =>
        Population ?? CmaParameters.UsualPopulation(dimension);

    public override double Numbers(int dimension) =>
        dimension * ((5.0 * Math.Max(Population ?? 0, LargestPopulation(dimension))) + (2 * MatrixRow(dimension)));

    public override double Work(int dimension) => 3000 + (dimension * (200 + (4 * MatrixRow(dimension))));

    private double MatrixRow(int dimension) => IsDiagonal(dimension) ? 0 : dimension;
}

internal enum CmaRestarts
{
    Bipop,
    Ipop,
    Same,
}
