using System.Globalization;
using ChaosOpt.Client.Operations;
using ChaosOpt.Grains;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Storage;
using static System.FormattableString;

namespace ChaosOpt.Measurements.Workers;

/// <summary>What a large trial table costs, in the processor time of a silo on SQLite and its one worker.</summary>
internal static class TrialsSuite
{
    private const int Parts = 10;

    private static TimeSpan Now => Environment.CpuUsage.TotalTime;

    private static double Megabytes => GC.GetTotalMemory(forceFullCollection: true) / 1e6;

    /// <summary>Prints a Markdown table for that many trials, or else for 100,000.</summary>
    public static async Task RunAsync(string[] words)
    {
        int count = words is [var word] ? int.Parse(word, CultureInfo.InvariantCulture) : 100_000;
        DirectoryInfo folder = Directory.CreateTempSubdirectory("chaosopt-bench-");
        try
        {
            using var store = new SqliteStore(Path.Combine(folder.FullName, "silo.db"));
            await using EmbeddedSilo silo = await EmbeddedSilo.StartAsync(store, new StudyHostOptions());
            await MeasureAsync(new StudyOperations(silo.Grains, TimeSpan.FromMinutes(2), TimeProvider.System), count);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task MeasureAsync(StudyOperations studies, int count)
    {
        Console.WriteLine("| figure | value |\n| --- | --- |");
        await RunAsync(studies, "warm", null, 2000, () => { });
        (double before, double running, int calls) = (Megabytes, 0, 0);
        List<TimeSpan> marks = [];
        await RunAsync(studies, "large", null, count, () =>
        {
            if (++calls % (count / Parts) == 0)
            {
                marks.Add(Now);
                running = calls == count ? Megabytes : 0;
            }
        });

        // In the first tenth the runtime is still compiling.
        (TimeSpan early, TimeSpan late) = (marks[2] - marks[0], marks[^1] - marks[^3]);
        Print("a call in the second and third tenth", $"{early.TotalMilliseconds * Parts / 2 / count:F2} ms");
        Print("a call in the last fifth", $"{late.TotalMilliseconds * Parts / 2 / count:F2} ms");
        Print("late calls over early ones", $"{late / early:F2}");

        TimeSpan start = Now;
        await TrialCsv.WriteTableAsync(
            Stream.Null, StudyPlan.ProblemOf(Sphere(count)), studies.Trials.ReadAsync("large", default), default);
        Print("writing the table as CSV", $"{(Now - start).TotalSeconds:F1} s");
        Print("heap before, at the last call and after", $"{before:F0}, {running:F0} and {Megabytes:F0} MB");

        start = Now;
        await RunAsync(studies, "longer", "large", count + 100, () => { });
        Print("continuing for 100 more calls", $"{(Now - start).TotalSeconds:F1} s");
        await studies.Trials.ReadStoredAsync("longer", 0, 1, default);
        await Task.Delay(TimeSpan.FromSeconds(5));
        Print("heap after that", $"{Megabytes:F0} MB");
    }

    private static void Print(string figure, FormattableString value) =>
        Console.WriteLine($"| {figure} | {Invariant(value)} |");

    private static Study Sphere(long budget) => new()
    {
        Seed = 1,
        Objective = new ExternalObjective(),
        Variables = [Variable.Real("x", -5, 5) with { Size = 8 }],
        Search = new SearchSettings { Algorithm = "random", Islands = 1 },
        Stop = new StopRules { Evaluations = budget },
    };

    private static async Task RunAsync(StudyOperations studies, string id, string? parent, long budget, Action called)
    {
        await studies.SubmitAsync(Sphere(budget), id, parent, default);
        await using TrialSession session = await studies.JoinAsync(id, default);
        while (await session.AskAsync(64) is [_, ..] trials)
        {
            await Task.WhenAll(trials.Select(trial =>
            {
                called();
                return session.TellAsync(trial, trial.Point.Vector("x").Sum(x => x * x));
            }));
        }
    }
}
