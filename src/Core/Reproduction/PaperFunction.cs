using ChaosOpt.Benchmarks;

namespace ChaosOpt.Reproduction;

/// <summary>A test function as a paper sets it. Its minimum scores the runs, and no search sees it.</summary>
/// <param name="Name">Its name in the tables.</param>
/// <param name="Minimum">Its least value.</param>
/// <param name="Plain">The objective and variables of a run, by its number.</param>
/// <param name="Shifted">The same with the optimum moved, where it can be.</param>
internal sealed record PaperFunction(
    string Name, double Minimum, Func<int, Study> Plain, Func<int, Study>? Shifted = null)
{
    /// <summary>A built-in function, in its usual box or another.</summary>
    public static PaperFunction Benchmark(string name, int dimension, (double Min, double Max)? bounds = null)
    {
        var objective = new BenchmarkObjective(name) { Dimension = dimension, Bounds = bounds };
        return new PaperFunction(
            name,
            BenchmarkCatalogue.Create(objective).Minimum!.Value,
            _ => new Study { Objective = objective },
            run => new Study { Objective = objective with { Shift = run } });
    }
}

/// <summary>An algorithm with a paper's settings. It runs on one island, and ends by its own rule.</summary>
/// <param name="Name">Its name in the tables.</param>
/// <param name="Algorithm">Its name in the catalogue.</param>
/// <param name="Options">Where the paper departs from the defaults.</param>
internal sealed record Method(string Name, string Algorithm, params (string Key, object Value)[] Options)
{
    /// <summary>The budget. By default it is more than any paper's stop rule lets a run use.</summary>
    public long Evaluations { get; init; } = 10_000_000;

    /// <summary>Whether it starts anew when it ends before the budget does.</summary>
    public bool Restart { get; init; }

    public double? Target { get; init; }

    /// <summary>Whether its runs keep a <see cref="RunTrace"/>, for figures.</summary>
    public bool IsTraced { get; init; }

    /// <summary>The search of that name with its defaults, running until the budget is spent.</summary>
    public static Method Spending(long evaluations, string algorithm) =>
        new(algorithm, algorithm) { Evaluations = evaluations, Restart = true };

    public Method With(string name, params (string Key, object Value)[] more) =>
        this with { Name = name, Options = [.. Options, .. more] };

    public Study Apply(Study study, int seed)
    {
        var options = new Dictionary<string, object> { ["restart"] = Restart };
        Array.ForEach(Options, option => options[option.Key] = option.Value);
        return study with
        {
            Seed = seed,
            Search = new SearchSettings { Algorithm = Algorithm, Islands = 1, Options = options },
            Stop = new StopRules { Evaluations = Evaluations, Target = Target },
        };
    }
}
