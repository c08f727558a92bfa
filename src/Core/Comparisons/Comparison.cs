using ChaosOpt.Experiments;

namespace ChaosOpt.Comparisons;

/// <summary>
/// What the runs of an experiment show. <see cref="ComparisonJson"/>, <see cref="ComparisonCsv"/> and the command
/// line's <c>ComparisonText</c> write it.
/// </summary>
internal sealed record Comparison
{
    public required string Name { get; init; }

    public required IReadOnlyList<RunRecord> Runs { get; init; }

    /// <param name="name">The experiment's name.</param>
    /// <param name="runs">Any of its runs. Algorithms and problems are listed in the order in which they appear.</param>
    public static Comparison Of(string name, IReadOnlyList<RunRecord> runs) => new() { Name = name, Runs = runs };
}
