using ChaosOpt.Files;
using ChaosOpt.Problems;
using ChaosOpt.Rounds;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Experiments.Reading;

/// <summary>Reads an experiment's top level, and checks that every algorithm can start on every problem.</summary>
internal static class ExperimentSection
{
    public static Experiment Read(Node root, string? defaultName, StudySource studies)
    {
        if (root["objective"] is { } objective)
        {
            throw objective.Error(
                "This is a study, not an experiment. Run it with 'chaosopt run'. To compare algorithms on it, name it "
                + "in an experiment file, as in problems = [\"study.toml\"], beside algorithms = [\"auto\", \"de\"].");
        }

        // Keys under [experiment] or [stop] can only be meant for the whole.
        var top = new Fields(
            root.AsEntries().SelectMany(entry =>
                entry is { Name: "experiment" or "stop", Kind: NodeKind.Table } ? entry.AsEntries() : [entry]),
            ExperimentKeys.Top);
        List<(ExperimentAlgorithm Entry, Node Origin)> algorithms = AlgorithmsSection.Read(top["algorithms"]
            ?? throw root.Error("The experiment has no algorithms, such as algorithms = [\"auto\", \"de\"]."));
        IReadOnlyList<long> seeds =
            top["seeds"] is { } given ? NumberList.ReadOrCount(given, 0) : Experiment.UsualSeeds;
        double precision = top["precision"] is not { } error ? ErrorTargets.Precision
            : Fields.AsFinite(error) >= 0 ? error.AsNumber()
            : throw error.Expected("0 or more");
        bool earlyStop = top["early_stop"]?.AsFlag() ?? true;
        string name = top["name"] is { } named
            ? Fields.AsLabel(named)
            : Fields.Label(defaultName) ?? "experiment";

        List<ListedProblem> problems = new ProblemsSection(top, studies).Read();
        if (problems.Count == 0)
        {
            throw (top["problems"] ?? root).Error(
                "The experiment has no problems, such as problems = [\"rastrigin\", \"bbob\", \"study.toml\"].");
        }

        CheckSize(top["seeds"] ?? root, algorithms.Count, problems, seeds.Count);
        HashSet<(string, int)> seen = [];
        (ExperimentProblem Problem, double Numbers)[] settled =
            [.. problems.Select(each => Settle(each, algorithms, seen))];
        return new Experiment
        {
            Name = name,
            Algorithms = [.. algorithms.Select(each => each.Entry)],
            Problems = [.. settled.Select(each => each.Problem)],
            Seeds = seeds,
            Precision = precision,
            EarlyStop = earlyStop,
            LargestSearch = settled.Max(each => each.Numbers),
        };
    }

    private static void CheckSize(Node origin, int algorithms, List<ListedProblem> problems, int seeds)
    {
        long variants = problems.Sum(each => (long)each.Problem.Variants), runs = algorithms * variants * seeds;
        if (runs > ExperimentLimits.Runs)
        {
            throw origin.Error(
                Invariant($"There would be {runs:N0} runs, and the limit is {ExperimentLimits.Runs:N0}. They are ")
                + Invariant($"algorithms × problems' instances × seeds: {algorithms} × {variants:N0} × {seeds:N0}."));
        }
    }

    /// <summary>The problem with its budget, and the most numbers that any algorithm's search holds on it.</summary>
    private static (ExperimentProblem, double) Settle(
        ListedProblem listed, List<(ExperimentAlgorithm Entry, Node Origin)> algorithms, HashSet<(string, int)> seen)
    {
        ExperimentProblem contest = listed.Problem;
        Study study = contest.Variant(0);
        Problem problem;
        try
        {
            problem = Problem.Create(study.Objective, study.Variables);
        }
        catch (StudyException error)
        {
            throw listed.Place(error);
        }

        int variables = problem.Layout.SlotCount;
        string what = Invariant($"{Wording.Quote(contest.Label)} in dimension {variables:N0}");
        if (!seen.Add((contest.Label, variables)))
        {
            throw listed.Origin.Error($"{what} is listed twice. Give one of them a 'label'.");
        }

        StopRules stop = study.Stop with { Evaluations = listed.Budget?.For(variables) ?? study.Stop.Evaluations };
        double numbers = 0;
        foreach ((ExperimentAlgorithm entry, Node origin) in algorithms)
        {
            try
            {
                var plan = StudyPlan.Create(entry.Enter(study) with { Stop = stop }, problem);
                numbers = Math.Max(numbers, plan.Islands * plan.Options.Numbers(problem.Space.Dimension));
            }
            catch (StudyException error)
            {
                throw origin.Error($"It cannot run on {what}. {error.Cause}");
            }
        }

        return (contest with { Study = contest.Study with { Stop = stop } }, numbers);
    }
}
