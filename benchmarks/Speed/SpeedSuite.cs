namespace ChaosOpt.Measurements.Speed;

/// <summary>
/// Throughput as ratios. The two sides of a row take turns, so that a busy or throttled machine slows both alike.
/// </summary>
internal static class SpeedSuite
{
    private const int Pairs = 5;

    private static readonly Row[] Rows =
    [
        new(
            "`pso`, 30-D",
            Ours.OnGrains(Ours.Rastrigin("pso", 30, 20_000_000)),
            "pagmo's pso",
            Peers.Pagmo("pso", 30, 1_000_000, 30)),
        Fit(6, 2_000_000),
        Fit(250, 200_000),
        Fit(1_000_000, 300),
    ];

    /// <summary>Prints the rows whose names hold all of the words, as a Markdown table.</summary>
    public static async Task RunAsync(string[] words)
    {
        Console.WriteLine("| work | against | ratio (range) | M evaluations/s | best value | bytes for each evaluation |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- |");
        foreach (Row row in Rows.Where(row => words.All(word => row.Work.Contains(word, StringComparison.Ordinal))))
        {
            // The first run pays for compiling.
            await row.Ours(0);
            var pairs = new List<(Sample Ours, Sample Other)>();
            for (int seed = 1; seed <= Pairs; seed++)
            {
                pairs.Add((await row.Ours(seed), await row.Other(seed)));
            }

            double[] ratios = [.. pairs.Select(pair => pair.Ours.Rate / pair.Other.Rate).Order()];
            Console.WriteLine(
                $"| {row.Work} | {row.Against} | **{ratios[Pairs / 2]:0.00} ×** ({ratios[0]:0.00}–{ratios[^1]:0.00}) "
                + $"| {Median(p => p.Ours.Rate) / 1e6:G3} / {Median(p => p.Other.Rate) / 1e6:G3} "
                + $"| {Median(p => p.Ours.Best):G3} / {Median(p => p.Other.Best):G3} "
                + $"| {Median(p => p.Ours.Allocated ?? double.NaN):0.0} |");

            double Median(Func<(Sample Ours, Sample Other), double> of) => pairs.Select(of).Order().ElementAt(Pairs / 2);
        }
    }

    private static Row Fit(int rows, long evaluations)
    {
        var decay = new Lazy<Decay>(() => new Decay(rows, evaluations));
        return new(
            $"a fit of {rows:N0} rows",
            seed => Ours.InProcess(decay.Value.AsFit())(seed),
            "a loop in C#",
            seed => Ours.InProcess(decay.Value.AsLoop())(seed));
    }

    private sealed record Row(string Work, Contender Ours, string Against, Contender Other);
}
