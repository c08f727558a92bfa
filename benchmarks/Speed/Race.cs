using System.Globalization;

namespace ChaosOpt.Measurements.Speed;

/// <summary>Runs of solvers that took turns, so that a busy or throttled machine slowed all alike.</summary>
internal sealed class Race
{
    private static readonly int Repeats =
        int.Parse(Environment.GetEnvironmentVariable("BENCH_REPEATS") ?? "5", CultureInfo.InvariantCulture);

    private readonly List<Sample[]> turns = [];

    /// <summary>The first run of each solver pays for compiling, and does not count.</summary>
    public static async Task<Race> RunAsync(params TimedSolver[] solvers)
    {
        var race = new Race();
        for (int seed = 0; seed <= Repeats; seed++)
        {
            var turn = new Sample[solvers.Length];
            for (int i = 0; i < turn.Length; i++)
            {
                turn[i] = await solvers[i](seed);
            }

            race.turns.Add(turn);
        }

        race.turns.RemoveAt(0);
        return race;
    }

    /// <summary>The first solver's rate over the second's: the median and the range.</summary>
    public string Ratio => Spread(turn => turn[0].Rate / turn[1].Rate);

    /// <summary>The same for their times.</summary>
    public string TimeRatio => Spread(turn => turn[1].Rate / turn[0].Rate);

    /// <summary>The first two solvers' millions of evaluations a second.</summary>
    public string Rates => Both(sample => sample.Rate / 1e6, "G3");

    /// <summary>The first two solvers' best values.</summary>
    public string Bests => Both(sample => sample.Best, "G3");

    /// <summary>The first two solvers' medians of a figure; nothing where it was not measured.</summary>
    public string Both(Func<Sample, double> figure, string format) => string.Join(" / ", Enumerable.Range(0, 2)
        .Select(solver => Median(turn => figure(turn[solver])))
        .Where(median => !double.IsNaN(median))
        .Select(median => median.ToString(format, CultureInfo.InvariantCulture)));

    public double Median(Func<Sample[], double> of) => turns.Select(of).Order().ElementAt(Repeats / 2);

    private string Spread(Func<Sample[], double> of) =>
        $"**{Median(of):0.00} ×** ({turns.Min(of):0.00}–{turns.Max(of):0.00})";
}
