using ChaosOpt.Experiments;

namespace ChaosOpt.Tests.Comparisons;

internal static class SampleRuns
{
    /// <summary>A run in 2-D with a budget of 2,000, whose one improvement is its value.</summary>
    public static RunRecord Run(
        string algorithm, double? value, string problem = "f", long at = 1, double? optimum = 0, double? target = null,
        Goal goal = Goal.Minimize)
    {
        var recorder = new RunRecorder(new RunRecord
        {
            Algorithm = algorithm,
            Problem = problem,
            Dimension = 2,
            Seed = 1,
            Optimum = optimum,
            Target = target,
            Goal = goal,
        });
        if (value is not null)
        {
            recorder.Improved(new HistoryPoint(at, value.Value));
        }

        var result = new StudyResult
        {
            Id = "id",
            Name = problem,
            Algorithm = algorithm,
            Seed = 1,
            Status = StudyStatus.Completed,
            Evaluations = 2000,
            Budget = 2000,
        };
        return recorder.Finish(result) with { Value = value };
    }

    /// <summary>A ragged experiment, with every kind of run and the most awkward numbers.</summary>
    public static RunRecord[] Ragged(Random random)
    {
        double?[] values = [null, 0, -0.0, 5e-324, 1e-9, 1, 1, 2, 0.1 + 0.2, double.MaxValue, double.MinValue];
        int algorithms = random.Next(1, 5), seeds = random.Next(1, 8);
        return [..
            from problem in Enumerable.Range(0, random.Next(9))
            let optimum = values[random.Next(values.Length)]
            let target = random.Next(3) == 0 ? 1 : (double?)null
            let goal = (Goal)random.Next(2)
            from algorithm in Enumerable.Range(0, algorithms)
            from seed in Enumerable.Range(0, seeds)
            where random.Next(10) > 0
            let value = values[random.Next(values.Length)]
            let run = Run($"a{algorithm}", value, $"f{problem / 2}", random.Next(1, 2000), optimum, target, goal)
            select run with
            {
                Dimension = 2 + (problem % 2),
                Violation = value == 2 && run.EvaluationsToTargets is [] && run.EvaluationsToSuccess is null ? 1 : 0,
                Budget = problem == 3 ? null : run.Budget,
            }];
    }
}
