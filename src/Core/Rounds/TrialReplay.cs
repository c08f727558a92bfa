using ChaosOpt.Problems;
using ChaosOpt.Space;

namespace ChaosOpt.Rounds;

/// <summary>The trials of a computed study. They are not stored, since running the study again gives them.</summary>
internal static class TrialReplay
{
    private const string NotANumber = "The value was infinite or not a number, or a constraint was not a number.";

    /// <summary>The arithmetic that someone may be kept waiting for: a few seconds.</summary>
    private const double MostWork = 2e10;

    /// <summary>What it takes to make a trial's record, and for each of its numbers.</summary>
    private const int RecordWork = 4000, SlotWork = 50;

    /// <summary>How many trials can be replayed while someone waits, by estimated work; one at least.</summary>
    public static long Reach(StudyPlan plan) => (long)Math.Max(1, MostWork / (plan.Problem.Cost
        + plan.Options.Work(plan.Problem.Space.Dimension) + RecordWork + (SlotWork * plan.Problem.Layout.SlotCount)));

    /// <summary>The first so many, computed a round at a time as they are read.</summary>
    /// <param name="plan">The study, with its seed.</param>
    /// <param name="count">How many evaluations it has made.</param>
    /// <param name="after">How many to pass over.</param>
    public static IEnumerable<TrialRecord> Read(StudyPlan plan, long count, long after = 0)
    {
        var rounds = new LocalRounds(plan, improved: null);
        int width = plan.Problem.Layout.SlotCount + 2;
        for (long number = 0; number < count && (number == 0 || rounds.Coordinator.Verdict(null) is null);)
        {
            foreach ((int island, IslandReport? report) in rounds.Run(log: true).Index())
            {
                for (int start = 0; start < report?.Log!.Length && number < count; start += width)
                {
                    if (++number > after)
                    {
                        yield return Describe(plan.Problem, number, island, report.Log.AsSpan(start, width));
                    }
                }
            }
        }
    }

    private static TrialRecord Describe(Problem problem, long number, int island, ReadOnlySpan<double> row)
    {
        var fitness = new Fitness(row[^2], row[^1]);
        return new TrialRecord
        {
            Number = number,
            Variables = new Point(problem.Layout, row[..^2].ToArray()),
            Value = fitness.IsFailed ? null : problem.Sign * fitness.Value,
            Violation = fitness.IsFailed ? null : fitness.Violation,
            Failure = fitness.IsFailed ? NotANumber : null,
            Island = island + 1,
        };
    }
}
