namespace ChaosOpt.Measurements.Speed;

/// <summary>A fit against the same sum of squares as a plain C# function.</summary>
internal static class FitTable
{
    private static readonly (int Rows, long Evaluations)[] Sizes = [(6, 2_000_000), (250, 200_000), (1_000_000, 300)];

    public static async Task RunAsync(string[] words)
    {
        SpeedSuite.Header("work", "against", "ratio (range)", "M evaluations/s", "best value");
        foreach ((int rows, long evaluations) in Sizes.Where(size => SpeedSuite.IsAsked(Work(size.Rows), words)))
        {
            var decay = new Decay(rows, evaluations);
            Race race = await Race.RunAsync(Ours.InProcess(decay.AsFit()), Ours.InProcess(decay.AsLoop()));
            SpeedSuite.Row(Work(rows), "a loop in C#", race.Ratio, race.Rates, race.Bests);
        }
    }

    private static string Work(int rows) => $"a fit of {rows:N0} rows";
}
