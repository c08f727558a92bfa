using System.Collections.Concurrent;
using ChaosOpt.Algorithms;

namespace ChaosOpt.Tests.Algorithms;

/// <summary>A run of a C# function that keeps its own record of every call, to hold the result against.</summary>
internal sealed record Recorded(StudyResult Result, IReadOnlyList<(Point Point, double Value)> Calls)
{
    /// <summary>Every algorithm of the catalogue, on one island and on several.</summary>
    public static TheoryData<string, int> Searches() =>
        [.. AlgorithmCatalogue.All.SelectMany(algorithm => new[] { (algorithm.Name, 1), (algorithm.Name, 4) })];

    public static Study Study(string algorithm, int islands, long budget, params Variable[] variables) => new()
    {
        Seed = 1,
        Objective = new FormulaObjective("0"),
        Variables = variables,
        Search = new SearchSettings { Algorithm = algorithm, Islands = islands },
        Stop = new StopRules { Evaluations = budget },
    };

    /// <summary>Runs the study with the function in place of its formula.</summary>
    public static Recorded Run(Study study, Func<Point, double> function, int threads = 1, int? cancelAtCall = null)
    {
        using var cancellation = new CancellationTokenSource();
        var calls = new ConcurrentQueue<(Point, double)>();
        var objective = new FunctionObjective(point =>
        {
            double value = function(point);
            calls.Enqueue((point, value));
            if (calls.Count == cancelAtCall)
            {
                cancellation.Cancel();
            }

            return value;
        })
        {
            Goal = study.Objective.Goal,
            Constraints = study.Objective.Constraints,
        };
        StudyResult result = Optimizer.Run(
            study with { Objective = objective }, new RunOptions { Threads = threads }, cancellation.Token);
        return new Recorded(result, [.. calls]);
    }

    /// <summary>All of a result that a seed decides.</summary>
    public static string Timeless(StudyResult result) => (result with { ElapsedSeconds = 0, Version = null }).ToJson();
}
