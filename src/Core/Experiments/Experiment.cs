namespace ChaosOpt.Experiments;

/// <summary>Algorithms × problems × seeds, checked and settled. <see cref="RunList"/> numbers its runs.</summary>
internal sealed record Experiment
{
    public required string Name { get; init; }

    public required IReadOnlyList<AlgorithmEntry> Algorithms { get; init; }

    public required IReadOnlyList<ExperimentProblem> Problems { get; init; }

    public required IReadOnlyList<long> Seeds { get; init; }

    /// <summary>The error that counts as success, on a problem with a known optimum and no target.</summary>
    public required double Precision { get; init; }

    /// <summary>Whether a run ends once it has reached its last target.</summary>
    public required bool EarlyStop { get; init; }

    /// <summary>The most numbers that the search of any one run holds.</summary>
    public required double LargestSearch { get; init; }

    public int Runs => Algorithms.Count * Seeds.Count * Problems.Sum(problem => problem.Variants);
}

/// <summary>An algorithm with its settings, under the label that reports give it.</summary>
internal sealed record AlgorithmEntry(string Label, SearchSettings Search)
{
    /// <summary>The study with this search in place of its own. Its known results stay.</summary>
    public Study Enter(Study study) => study with { Search = Search with { Known = study.Search.Known } };
}

/// <summary>One problem in one dimension.</summary>
/// <param name="Label">What reports call it.</param>
/// <param name="Study">Its objective, variables, known results, budget and target.</param>
internal sealed record ExperimentProblem(string Label, Study Study)
{
    /// <summary>The instances of a BBOB function that take the place of the study's own.</summary>
    public IReadOnlyList<long> Instances { get; init; } = [];

    /// <summary>The shifts of any other benchmark that take the place of the study's own.</summary>
    public IReadOnlyList<long> Shifts { get; init; } = [];

    /// <summary>The best value that there is, as the user states it.</summary>
    public double? Optimum { get; init; }

    public int Variants => Math.Max(1, Instances.Count + Shifts.Count);

    /// <summary>The study of one instance or shift, by its place in the list.</summary>
    public Study Variant(int place) => Study.Objective switch
    {
        BenchmarkObjective function when Instances.Count > 0 =>
            Study with { Objective = function with { Instance = int.CreateSaturating(Instances[place]) } },
        BenchmarkObjective function when Shifts.Count > 0 =>
            Study with { Objective = function with { Shift = Shifts[place] } },
        _ => Study,
    };
}
