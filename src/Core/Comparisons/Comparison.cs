namespace ChaosOpt.Comparisons;

/// <summary>
/// What the runs of an experiment show. <see cref="Findings"/> puts it in words, and <see cref="ComparisonJson"/> and
/// <see cref="ComparisonCsv"/> write it.
/// </summary>
internal sealed record Comparison
{
    public required string Name { get; init; }

    public required IReadOnlyList<string> Algorithms { get; init; }

    public required Standings Overall { get; init; }

    /// <summary>From the lowest dimension up.</summary>
    public required IReadOnlyList<Standings> Dimensions { get; init; }

    public required IReadOnlyList<ProblemComparison> Problems { get; init; }

    public required IReadOnlyList<RunRecord> Runs { get; init; }

    /// <summary>
    /// The dimensions whose standings are worth showing. Unrelated problems have a dimension in common by chance, and
    /// one problem has its own figures.
    /// </summary>
    public IEnumerable<Standings> TellingDimensions =>
        Problems.DistinctBy(problem => problem.Problem).Count() < Problems.Count
            ? Dimensions.Where(each => each.Problems > 1)
            : [];

    /// <summary>The tests over problems or, where the comparison has only one, over its runs.</summary>
    public IReadOnlyList<PairTest> PairsOf(Standings standings) =>
        Problems is [var only] ? only.Pairs : standings.Pairs;

    /// <param name="name">The experiment's name.</param>
    /// <param name="runs">Any of its runs. Algorithms and problems keep the order in which they appear.</param>
    public static Comparison Of(string name, IReadOnlyList<RunRecord> runs)
    {
        string[] algorithms = [.. runs.Select(run => run.Algorithm).Distinct()];
        var places = algorithms.Index().ToDictionary(each => each.Item, each => each.Index);
        ProblemComparison[] problems = [.. runs.GroupBy(run => (run.Problem, run.Dimension))
            .Select(problem => ProblemComparison.Of([.. problem.GroupBy(run => places[run.Algorithm])
                .OrderBy(sample => sample.Key)
                .Select(sample => sample.ToArray())]))];
        return new Comparison
        {
            Name = name,
            Algorithms = algorithms,
            Overall = Standings.Of(null, algorithms, problems),
            Dimensions = [.. problems.GroupBy(problem => problem.Dimension)
                .OrderBy(same => same.Key)
                .Select(same => Standings.Of(same.Key, algorithms, same))],
            Problems = problems,
            Runs = runs,
        };
    }
}
