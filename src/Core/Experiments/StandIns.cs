using ChaosOpt.Algorithms;
using ChaosOpt.Rounds;
using ChaosOpt.Text;

namespace ChaosOpt.Experiments;

/// <summary>
/// An experiment is checked and named by its text, and C# code has none. So a formula stands in for a function there,
/// and random search for a user's algorithm.
/// </summary>
internal static class StandIns
{
    /// <summary>The experiment with a stand-in for each piece of code.</summary>
    public static Experiment In(Experiment experiment) => experiment with
    {
        Algorithms =
        [
            .. experiment.Algorithms.Select(each =>
                each.Search.Proposer is null ? each : each with { Search = new() { Algorithm = "random" } }),
        ],
        Problems =
        [
            .. experiment.Problems.Select(each =>
                each with { Study = each.Study with { Objective = StudyId.WithText(each.Study.Objective, "0") } }),
        ],
    };

    /// <summary>Puts the code back into what has been read from the text of <see cref="In"/>.</summary>
    /// <exception cref="StudyException">The code does not go with its settings.</exception>
    public static Experiment Restore(Experiment read, Experiment given) => read with
    {
        Algorithms = [.. read.Algorithms.Zip(given.Algorithms, Restore)],
        Problems = [.. read.Problems.Zip(given.Problems, Restore)],
    };

    private static ExperimentAlgorithm Restore(ExperimentAlgorithm read, ExperimentAlgorithm given)
    {
        // Finding it checks its settings.
        _ = AlgorithmCatalogue.Find(given.Search.Proposer is null ? read.Search : given.Search);
        return given.Search.Proposer is null ? read : read with { Search = given.Search };
    }

    private static ExperimentProblem Restore(ExperimentProblem read, ExperimentProblem given)
    {
        Objective objective = given.Study.Objective;
        return objective is ExternalObjective == (given.Worker is not null)
            ? read with
            {
                Study = objective is FunctionObjective ? read.Study with { Objective = objective } : read.Study,
                Worker = given.Worker,
            }
            : throw new StudyException(
                "problems",
                $"{Wording.Quote(given.Label)} must have both an ExternalObjective and a Worker, or neither.");
    }
}
