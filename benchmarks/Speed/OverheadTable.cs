using static ChaosOpt.Measurements.Speed.Ours;

namespace ChaosOpt.Measurements.Speed;

/// <summary>ChaosOpt against itself: what formulas, grains and size cost, and what vectors gain.</summary>
internal static class OverheadTable
{
    private const long Budget = 10_000_000;

    private static readonly Study One = Rastrigin("pso", 30, Budget);
    private static readonly Study Eight = Rastrigin("pso", 30, 2 * Budget, islands: 8);

    private static readonly Study Typed = One with
    {
        Objective = new FormulaObjective("sum(i, 1, 30, x[i]^2 - 10*cos(2*pi*x[i]) + 10)"),
        Variables = [Variable.Real("x", -5.12, 5.12) with { Size = 30 }],
    };

    /// <summary>A time of at most 1.2 × for each evaluation is a rate of at least 0.83 ×.</summary>
    private static readonly (string Work, string Against, Func<Task<Race>> Run)[] Rows =
    [
        ("Rastrigin typed as a formula", "the built-in", () => Race.RunAsync(OnGrains(Typed), OnGrains(One))),
        ("grains with checkpoints", "in process", () => Race.RunAsync(OnGrains(Eight), InProcess(Eight))),
        ("two separate runs at once", "one", () => Race.RunAsync(Twice(InProcess(Eight)), InProcess(Eight))),
        ("10 times the budget", "the usual",
            () => Race.RunAsync(OnGrains(Rastrigin("pso", 30, 10 * Budget)), OnGrains(One))),
        ("80 islands", "8 islands",
            () => Race.RunAsync(OnGrains(Rastrigin("pso", 30, 2 * Budget, islands: 80)), OnGrains(Eight))),
        ("128-bit vectors", "the machine's own",
            () => Race.RunAsync(InCommand(One, ("DOTNET_EnableAVX", "0")), InCommand(One))),
    ];

    public static async Task RunAsync(string[] words)
    {
        SpeedSuite.Header("work", "against", "ratio (range)", "M evaluations/s", "best value");
        foreach ((string work, string against, Func<Task<Race>> run) in Rows)
        {
            if (SpeedSuite.IsAsked(work, words))
            {
                Race race = await run();
                SpeedSuite.Row(work, against, race.Ratio, race.Rates, race.Bests);
            }
        }
    }

    /// <summary>The most that a second core can give: equal work on each, with nothing shared and no waiting.</summary>
    private static TimedSolver Twice(TimedSolver run) => async seed =>
    {
        Sample[] both = await Task.WhenAll(Task.Run(() => run(seed)), Task.Run(() => run(seed)));
        return new Sample(2 * both.Min(sample => sample.Rate), both[0].Best);
    };
}
