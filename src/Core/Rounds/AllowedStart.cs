using ChaosOpt.Problems;
using ChaosOpt.Space;

namespace ChaosOpt.Rounds;

/// <summary>One point that workers may be sent, or why there is none. Every island of a study finds the same.</summary>
/// <param name="Position">The point; null where none was found.</param>
/// <param name="Obstacle">Names the constraints that could not be met.</param>
internal sealed record AllowedStart(double[]? Position, string? Obstacle)
{
    /// <summary>The arithmetic that the search for it may take: a few seconds.</summary>
    private const double MostWork = 4e9;

    /// <summary>Tries the middle of the box, and then has the default solver minimize the violation.</summary>
    public static AllowedStart Find(Problem problem, AllowedRegion region)
    {
        SearchSpace space = problem.Space;
        double[] middle = [.. space.Focus.Lower.Zip(space.Width, (low, width) => low + (width / 2))];
        if (region.TryProject(middle))
        {
            return new AllowedStart(middle, null);
        }

        Problem violation = problem.With(region);
        double affordable = MostWork / (region.Cost + (100.0 * space.Dimension) + 1000);
        var study = new Study
        {
            Seed = 0,
            Objective = violation.Objective,
            Search = new SearchSettings { Islands = 1 },
            Stop = new StopRules
            {
                Target = 0,
                Evaluations = (long)Math.Clamp(affordable, 1, 20_000.0 * (space.Dimension + 1)),
            },
        };
        var rounds = new LocalRounds(StudyPlan.Create(study, violation), improved: null);
        do
        {
            rounds.Run(log: false);
        }
        while (rounds.Coordinator.Verdict(null) is null);

        double[]? nearest = rounds.Coordinator.State.Best?.Position;
        return nearest is not null && region.TryProject(nearest)
            ? new AllowedStart(nearest, null)
            : new AllowedStart(null, region.Explain(nearest));
    }
}
