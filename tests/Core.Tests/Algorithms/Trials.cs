using ChaosOpt.Benchmarks;

namespace ChaosOpt.Tests.Algorithms;

/// <summary>Runs of one algorithm on one island, with the seeds from 0 on.</summary>
internal sealed class Trials(string algorithm, params (string Name, object Value)[] options)
{
    public Study Study(long budget, params Variable[] variables) => Recorded.Study(algorithm, 1, budget, variables) with
    {
        Search = new SearchSettings { Algorithm = algorithm, Islands = 1, Options = options.ToDictionary() },
    };

    /// <summary>Each run's distance from the least value, in rising order. A shift is new for each run.</summary>
    public double[] Errors(BenchmarkObjective function, int runs, long budget, bool shifted = false) =>
    [
        .. Enumerable.Range(0, runs).Select(seed =>
        {
            BenchmarkObjective objective = function with { Shift = shifted ? seed + 1 : null };
            StudyResult result = Optimizer.Run(Study(budget) with { Seed = seed, Objective = objective });
            return result.Best!.Value - BenchmarkCatalogue.Create(objective).Minimum!.Value;
        }).Order(),
    ];

    /// <summary>The median error with ten variables and 30,000 evaluations.</summary>
    public double Median(string function, bool shifted) =>
        Errors(new BenchmarkObjective(function) { Dimension = 10 }, 7, 30_000, shifted)[3];

    /// <summary>How many of 100 runs end with an error below the tolerance.</summary>
    public int Successes(string function, int dimension, double bound, double tolerance) =>
        Errors(new BenchmarkObjective(function) { Dimension = dimension, Bounds = (-bound, bound) }, 100, 1_000_000)
            .Count(error => error < tolerance);
}
