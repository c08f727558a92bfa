using ChaosOpt.Rounds;

namespace ChaosOpt.Reproduction;

/// <summary>Makes the runs of experiments, many at once. Run k has seed k, so results repeat.</summary>
internal sealed class ReproductionRunner
{
    public const int FewestRuns = 2;
    public const int MostRuns = 100_000;

    /// <summary>Later runs keep no trace, since they would fill the memory and not change a figure.</summary>
    private const int MostTraces = 100;

    /// <summary>Replaces every experiment's count of runs.</summary>
    public int? Runs
    {
        get;
        init => field = value is null or (>= FewestRuns and <= MostRuns)
            ? value
            : throw new StudyException(
                "--runs", FormattableString.Invariant($"It must be from {FewestRuns} to {MostRuns:N0}, not {value}."));
    }

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Hears the function and the algorithm of each experiment as it begins.</summary>
    public Action<string>? Starting { get; init; }

    public Measurement Measure(PaperFunction tested, Method method, int runs)
    {
        Starting?.Invoke($"{tested.Name}, {method.Name}");
        Sample plain = Repeat(tested.Plain);
        Sample? shifted = tested.Shifted is null ? null : Repeat(tested.Shifted);
        return new Measurement(tested.Name, method.Name, plain, shifted);

        Sample Repeat(Func<int, Study> study)
        {
            var outcomes = new RunOutcome[Runs ?? runs];
            Parallel.For(0, outcomes.Length, new ParallelOptions { MaxDegreeOfParallelism = Threads }, index =>
                outcomes[index] = Run(study(index + 1), index + 1, tested, method));
            return new Sample(outcomes);
        }
    }

    private static RunOutcome Run(Study study, int seed, PaperFunction tested, Method method)
    {
        var rounds = new LocalRounds(StudyPlan.Create(method.Apply(study, seed)), improved: null);
        List<double> shares = [];
        StopReason? reason;
        do
        {
            rounds.Run(log: false);
            if (rounds.Coordinator.State.Knowledge is { } knowledge)
            {
                shares.Add(knowledge.CauchyShare);
            }
        }
        while ((reason = rounds.Coordinator.Verdict(null)) is null);

        StudyResult result = rounds.Coordinator.ToResult(study.Name, reason, TimeSpan.Zero);
        IEnumerable<HistoryPoint> errors =
            result.History.Select(each => each with { Value = each.Value - tested.Minimum });
        return Score(result, tested, method) with
        {
            Trace = method.IsTraced && seed <= MostTraces ? new([.. errors], shares, result.Best!.Variables) : null,
        };
    }

    private static RunOutcome Score(StudyResult result, PaperFunction tested, Method method)
    {
        double value = result.Best!.Value;
        bool met = result.StopReason == StopReason.Target;

        // A batch is evaluated whole, so the count goes on past the point that met the target.
        long evaluations =
            met ? result.History.First(each => each.Value <= method.Target).Evaluations : result.Evaluations;
        return new RunOutcome(value, Math.Max(0, value - tested.Minimum), evaluations, met);
    }
}
