using ChaosOpt.Space;

namespace ChaosOpt.Benchmarks;

/// <summary>An entry of the <see cref="BenchmarkCatalogue"/>.</summary>
internal sealed record Benchmark
{
    public required string Name { get; init; }

    /// <summary>The formula, or where that is long, what the function is like.</summary>
    public required string Summary { get; init; }

    /// <summary>The usual lower bound of every coordinate.</summary>
    public double Min => -Max;

    /// <summary>The usual upper bound of every coordinate.</summary>
    public required double Max { get; init; }

    public int LeastDimension { get; init; } = 1;

    public int GreatestDimension { get; init; } = Limits.Dimension;

    public int? FixedDimension => LeastDimension == GreatestDimension ? LeastDimension : null;

    /// <summary>The least value and its place, in words.</summary>
    public required string Minimum { get; init; }

    /// <summary>Whether numbered instances, rather than a shift, move the optimum.</summary>
    public bool HasInstances { get; init; }

    /// <summary>Builds the function for a dimension and an instance, both already checked.</summary>
    public required Func<int, int, Landscape> Build { get; init; }
}
