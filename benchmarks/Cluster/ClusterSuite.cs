namespace ChaosOpt.Measurements.Cluster;

/// <summary>What a cluster of three silo processes on PostgreSQL does under length, load and loss.</summary>
internal static class ClusterSuite
{
    public const int Silos = 3;

    private static readonly (string Name, Func<Testbed, Task> Run)[] Parts =
    [
        ("memory", LongStudy.RunAsync),
        ("burst", Load.BurstAsync),
        ("busy", Load.BusyAsync),
        ("experiment", ManyRuns.RunAsync),
        ("kill", Kills.RunAsync),
    ];

    /// <summary>Prints the parts that are named, or else all, as a Markdown table.</summary>
    public static async Task RunAsync(string[] names)
    {
        using var testbed = new Testbed();
        testbed.StartDatabase();
        Console.WriteLine("| what | measured |");
        Console.WriteLine("| --- | --- |");
        foreach ((_, Func<Testbed, Task> run) in Parts.Where(part => names is [] || names.Contains(part.Name)))
        {
            await testbed.GrowToAsync(Silos);
            await run(testbed);
        }
    }

    public static void Row(string what, string measured) =>
        Console.WriteLine($"| {what} | {measured} |");

    /// <summary>A study that uses every kind of grain, and only time or a cancellation ends.</summary>
    public static Study Endless(string algorithm, long seed) => new()
    {
        Name = "endless",
        Seed = seed,
        Objective = new BenchmarkObjective("rastrigin") { Dimension = 30, Shift = 1 },
        Search = new SearchSettings { Algorithm = algorithm, Islands = 4 },
        Stop = new StopRules { Evaluations = long.MaxValue },
    };
}
