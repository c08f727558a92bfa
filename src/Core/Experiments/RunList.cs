using ChaosOpt.Benchmarks;
using ChaosOpt.Problems;
using ChaosOpt.Rounds;

namespace ChaosOpt.Experiments;

/// <summary>
/// Numbers an experiment's runs by problem, instance, seed and last algorithm, so that any first part of them is a
/// fair comparison. It holds nothing for each run. Threads share it.
/// </summary>
internal sealed class RunList
{
    /// <summary>Runs are taken nearly in order, so a few compiled problems serve all threads.</summary>
    private const int Kept = 16;

    private readonly Experiment experiment;

    /// <summary>For each problem, how many variants those before it have.</summary>
    private readonly int[] starts;

    private readonly List<(int Variant, Lazy<Prepared> Value)> recent = [];

    public RunList(Experiment experiment)
    {
        this.experiment = experiment;
        starts = new int[experiment.Problems.Count];
        for (int i = 1; i < starts.Length; i++)
        {
            starts[i] = starts[i - 1] + experiment.Problems[i - 1].Variants;
        }
    }

    public ExperimentAlgorithm AlgorithmOf(int run) => experiment.Algorithms[run % experiment.Algorithms.Count];

    public ExperimentProblem ProblemOf(int run) =>
        experiment.Problems[IndexOf(run / experiment.Algorithms.Count / experiment.Seeds.Count)];

    /// <summary>The numbers of a problem's runs, by its place in the list.</summary>
    public IEnumerable<int> RunsOf(int problem)
    {
        int each = experiment.Algorithms.Count * experiment.Seeds.Count;
        return Enumerable.Range(starts[problem] * each, experiment.Problems[problem].Variants * each);
    }

    /// <summary>A run's study, which <c>chaosopt run</c> would run alike, and its record before the start.</summary>
    public (StudyPlan Plan, RunRecord Blank) Plan(int run)
    {
        (int variant, int place) = Math.DivRem(run / experiment.Algorithms.Count, experiment.Seeds.Count);
        (ExperimentAlgorithm entry, long seed) = (AlgorithmOf(run), experiment.Seeds[place]);
        Prepared prepared = Share(variant).Value;
        return (
            StudyPlan.Create(entry.Enter(prepared.Study) with { Seed = seed }, prepared.Problem),
            prepared.Blank with { Algorithm = entry.Label, Seed = seed });
    }

    /// <summary>A benchmark's minimum is the study's optimum only where nothing else is asked of it.</summary>
    private static double? OptimumOf(Objective objective) =>
        objective is BenchmarkObjective { Goal: Goal.Minimize, Constraints.Count: 0 } benchmark
            ? BenchmarkCatalogue.Create(benchmark).Minimum
            : null;

    private int IndexOf(int variant) => Array.BinarySearch(starts, variant) is var at && at < 0 ? ~at - 1 : at;

    private Lazy<Prepared> Share(int variant)
    {
        lock (recent)
        {
            if (recent.Find(each => each.Variant == variant).Value is { } known)
            {
                return known;
            }

            if (recent.Count == Kept)
            {
                recent.RemoveAt(0);
            }

            recent.Add((variant, new Lazy<Prepared>(() => Prepare(variant))));
            return recent[^1].Value;
        }
    }

    private Prepared Prepare(int variant)
    {
        int index = IndexOf(variant);
        ExperimentProblem contest = experiment.Problems[index];
        Study study = contest.Variant(variant - starts[index]);
        var problem = Problem.Create(study.Objective, study.Variables);
        double sign = problem.Sign;
        double? optimum = contest.Optimum ?? OptimumOf(study.Objective);
        double? near = experiment.Precision == ErrorTargets.Precision ? null : optimum + (sign * experiment.Precision);
        double? target = study.Stop.Target ?? (near is { } sum && double.IsFinite(sum) ? sum : null);

        // Only the evaluator hears of the stop rule, so no search can tell where the optimum is.
        double? last = optimum is { } best ? ErrorTargets.StopValue(best, study.Objective.Goal) : null;
        double? stop = last is null || sign * target < sign * last ? target : last;
        return new Prepared(
            study with { Stop = study.Stop with { Target = experiment.EarlyStop ? stop : null } },
            problem,
            new RunRecord
            {
                Algorithm = "",
                Problem = contest.Label,
                Dimension = problem.Layout.SlotCount,
                Instance = study.Objective is BenchmarkObjective function ? function.Instance ?? function.Shift : null,
                Seed = 0,
                Optimum = optimum,
                Target = target,
                Goal = study.Objective.Goal,
            });
    }

    private sealed record Prepared(Study Study, Problem Problem, RunRecord Blank);
}
