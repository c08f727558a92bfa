using ChaosOpt.Space;

namespace ChaosOpt.Benchmarks;

/// <summary>A test function in one dimension, and its optimum within the usual bounds.</summary>
internal sealed record Landscape(IBatchFunction Function, double Minimum, double[] Minimizer)
{
    /// <summary>
    /// Set where the function falls below its minimum outside the usual bounds: a function that is the same inside
    /// them and does not. A shift, which brings the outside in, uses it.
    /// </summary>
    public IBatchFunction? Confined { get; init; }
}
