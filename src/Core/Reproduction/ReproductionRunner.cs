using ChaosOpt.Rounds;

namespace ChaosOpt.Reproduction;

/// <summary>Makes the runs of experiments, many at once. Run k has seed k, so results repeat.</summary>
internal sealed class ReproductionRunner
{
    public const int FewestRuns = 2;
    public const int MostRuns = 100_000;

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
            Parallel.ForAsync(0, outcomes.Length, new ParallelOptions { MaxDegreeOfParallelism = Threads }, RunAsync)
                .GetAwaiter().GetResult();
            return new Sample(outcomes);

            async ValueTask RunAsync(int index, CancellationToken cancellation)
            {
                StudyPlan plan = StudyPlan.Create(method.Apply(study(index + 1), index + 1));
                outcomes[index] = Score(await new LocalRun(plan).RunAsync(cancellation), tested, method);
            }
        }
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
