using System.Diagnostics;
using ChaosOpt.Client;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Embedded;

namespace ChaosOpt.Measurements.Speed;

/// <summary>Times ChaosOpt by the wall clock, without the silo's start-up.</summary>
internal static class Ours
{
    public static Study Rastrigin(string algorithm, int dimension, long evaluations, int islands = 1) => new()
    {
        Objective = new BenchmarkObjective("rastrigin") { Dimension = dimension },
        Search = new SearchSettings { Algorithm = algorithm, Islands = islands },
        Stop = new StopRules { Evaluations = evaluations },
    };

    /// <summary>On an embedded silo, with a checkpoint in SQLite every second.</summary>
    public static TimedSolver OnGrains(Study study) => async seed =>
    {
        DirectoryInfo store = Directory.CreateTempSubdirectory("chaosopt-benchmark-");
        try
        {
            await using EmbeddedRun run = await EmbeddedRun.StartAsync(
                StudyPlan.Create(study with { Seed = seed }),
                new EmbeddedRunOptions { Store = store.FullName, Threads = 1, UsesSilo = true });
            return await TimeAsync(() => run.WaitAsync(null, CancellationToken.None));
        }
        finally
        {
            store.Delete(recursive: true);
        }
    };

    public static TimedSolver InProcess(Study study) => seed =>
        TimeAsync(() => Optimizer.RunAsync(study with { Seed = seed }, new RunOptions { Threads = 1 }));

    public static TimedSolver OnCluster(Study study, ChaosOptClient client) => seed => TimeAsync(async () =>
    {
        StudyState state = await client.SubmitAsync(study with { Seed = seed });
        return await client.WaitForResultAsync(state.Id);
    });

    /// <summary>The command in a process of its own, where a setting of the runtime takes effect.</summary>
    public static TimedSolver InCommand(Study study, params (string Name, string Value)[] settings) => async seed =>
    {
        using var command = new Command(("study.json", StudyText.Of(study with { Seed = seed })));
        var result = StudyResult.FromJson(await command.RunAsync("run study.json --json --threads 1", 0, settings));
        return new Sample(result.Evaluations / result.ElapsedSeconds, result.Best!.Value);
    };

    private static async Task<Sample> TimeAsync(Func<Task<StudyResult>> run)
    {
        long started = Stopwatch.GetTimestamp();
        StudyResult result = await run();
        double seconds = Math.Max(result.ElapsedSeconds, Stopwatch.GetElapsedTime(started).TotalSeconds);
        return new Sample(result.Evaluations / seconds, result.Best!.Value);
    }
}
