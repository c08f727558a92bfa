namespace ChaosOpt.Measurements.Speed;

/// <summary>Runs of solvers that took turns, so that a busy or throttled machine slowed all alike.</summary>
internal sealed class Race
{
    private const int Repeats = 5;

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
    public string Ratio
    {
        get
        {
            double[] ratios = [.. turns.Select(turn => turn[0].Rate / turn[1].Rate).Order()];
            return $"**{ratios[Repeats / 2]:0.00} ×** ({ratios[0]:0.00}–{ratios[^1]:0.00})";
        }
    }

    /// <summary>The first two solvers' millions of evaluations a second.</summary>
    public string Rates => $"{Median(turn => turn[0].Rate) / 1e6:G3} / {Median(turn => turn[1].Rate) / 1e6:G3}";

    /// <summary>The first two solvers' best values.</summary>
    public string Bests => $"{Median(turn => turn[0].Best):G3} / {Median(turn => turn[1].Best):G3}";

    public double Median(Func<Sample[], double> of) => turns.Select(of).Order().ElementAt(Repeats / 2);
}
