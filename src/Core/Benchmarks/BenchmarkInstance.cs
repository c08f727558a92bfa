using ChaosOpt.Space;

namespace ChaosOpt.Benchmarks;

/// <summary>A test function as a study asks for it, ready to evaluate.</summary>
/// <param name="Dimension">The length of <c>x</c>.</param>
/// <param name="Min">The lower bound of every coordinate.</param>
/// <param name="Max">The upper bound of every coordinate.</param>
/// <param name="Function">Gives one output, the value.</param>
/// <param name="Minimum">
/// The least value within the bounds: for reports, never for a solver. Null where replaced bounds make it unknown.
/// </param>
/// <param name="Minimizer">A point that has the least value. Null when that value is.</param>
internal sealed record BenchmarkInstance(
    int Dimension, double Min, double Max, IBatchFunction Function, double? Minimum, double[]? Minimizer)
{
    public Variable Variable => Variable.Real("x", Min, Max) with { Size = Dimension };
}
