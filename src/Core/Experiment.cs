using ChaosOpt.Experiments;
using ChaosOpt.Text;

namespace ChaosOpt;

/// <summary>A comparison of algorithms: each runs once with each seed on each problem.</summary>
public sealed record Experiment
{
    /// <summary>The name used in reports and ids.</summary>
    public string Name { get; init; } = "experiment";

    /// <summary>The algorithms to compare, each with a label of its own.</summary>
    public required IReadOnlyList<ExperimentAlgorithm> Algorithms { get; init; }

    /// <summary>The problems. Two may share a label if their dimensions differ.</summary>
    public required IReadOnlyList<ExperimentProblem> Problems { get; init; }

    /// <summary>The seeds; by default 1 to 10.</summary>
    public IReadOnlyList<long> Seeds { get; init; } = UsualSeeds;

    /// <summary>The error that counts as success, on a problem with a known optimum and no target.</summary>
    public double Precision { get; init; } = ErrorTargets.Precision;

    /// <summary>Whether a run ends once it has reached its last target.</summary>
    public bool EarlyStop { get; init; } = true;

    /// <summary>How many runs it has.</summary>
    public int Runs => Algorithms.Count * Seeds.Count * Problems.Sum(problem => problem.Variants);

    internal static IReadOnlyList<long> UsualSeeds { get; } = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

    /// <summary>The most numbers that the search of any one run holds. Reading a file settles it.</summary>
    internal double LargestSearch { get; init; }

    /// <exception cref="StudyException">It holds a user's code, and so cannot go to a silo.</exception>
    internal void CheckForSilos()
    {
        if (Algorithms.FirstOrDefault(each => each.Search.Proposer is not null) is { } own)
        {
            throw new StudyException("algorithms", NotForSilos(own.Label, "is C# code", "Optimizer.Compare"));
        }

        if (Problems.FirstOrDefault(each => each.Study.Objective is WorkerObjective or FunctionObjective) is { } coded)
        {
            throw new StudyException("problems", coded.Study.Objective is CommandObjective
                ? NotForSilos(coded.Label, "needs a program", "'chaosopt compare'")
                : NotForSilos(coded.Label, "needs a C# function", "Optimizer.Compare"));
        }

        static string NotForSilos(string label, string what, string remedy) =>
            $"{Wording.Quote(label)} {what}, and silos never run users' code. Run it on this machine, with {remedy}.";
    }
}

/// <summary>An algorithm with its settings, under the label that reports give it.</summary>
/// <param name="Label">What reports call it.</param>
/// <param name="Search">Its name, options, islands and topology, or your own proposer.</param>
public sealed record ExperimentAlgorithm(string Label, SearchSettings Search)
{
    /// <summary>An algorithm with its default settings, under its own name.</summary>
    public ExperimentAlgorithm(string name)
        : this(name, new SearchSettings { Algorithm = name })
    {
    }

    /// <summary>The study with this search in place of its own. Its known results and concurrency stay.</summary>
    internal Study Enter(Study study) => study with
    {
        Search = Search with { Known = study.Search.Known, Concurrency = study.Search.Concurrency, Order = default },
    };
}

/// <summary>One problem in one dimension.</summary>
/// <param name="Label">What reports call it.</param>
/// <param name="Study">Its objective, variables, known results, budget and target.</param>
public sealed record ExperimentProblem(string Label, Study Study)
{
    /// <summary>The instances of a BBOB function that take the place of the study's own.</summary>
    public IReadOnlyList<long> Instances { get; init; } = [];

    /// <summary>The shifts of any other benchmark that take the place of the study's own.</summary>
    public IReadOnlyList<long> Shifts { get; init; } = [];

    /// <summary>The best value that there is, as the user states it.</summary>
    public double? Optimum { get; init; }

    /// <summary>
    /// Gives a point's answer, where the objective is external. An exception is a failed evaluation. Its token is
    /// cancelled when the answer is no longer wanted.
    /// </summary>
    public Func<Point, CancellationToken, Task<Answer>>? Worker { get; init; }

    /// <summary>The full path of the folder from which a program's paths start.</summary>
    internal string? Folder { get; init; }

    internal int Variants => Math.Max(1, Instances.Count + Shifts.Count);

    /// <summary>The study of one instance or shift, by its place in the list.</summary>
    internal Study Variant(int place) => Study.Objective switch
    {
        BenchmarkObjective function when Instances.Count > 0 =>
            Study with { Objective = function with { Instance = int.CreateSaturating(Instances[place]) } },
        BenchmarkObjective function when Shifts.Count > 0 =>
            Study with { Objective = function with { Shift = Shifts[place] } },
        _ => Study,
    };
}
