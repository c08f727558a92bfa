using System.Diagnostics;
using ChaosOpt.Silo.Embedded;

namespace ChaosOpt.Measurements.Speed;

/// <summary>Times ChaosOpt by the wall clock, without the silo's start-up.</summary>
internal static class Ours
{
    public static Study Rastrigin(string algorithm, int dimension, long evaluations) => new()
    {
        Objective = new BenchmarkObjective("rastrigin") { Dimension = dimension },
        Search = new SearchSettings { Algorithm = algorithm },
        Stop = new StopRules { Evaluations = evaluations },
    };

    /// <summary>As <c>chaosopt run</c> does it: an embedded silo, with a checkpoint in SQLite every second.</summary>
    public static Contender OnGrains(Study study, int threads = 1) => async seed =>
    {
        DirectoryInfo store = Directory.CreateTempSubdirectory("chaosopt-benchmark-");
        try
        {
            await using EmbeddedRun run = await EmbeddedRun.StartAsync(
                study with { Seed = seed }, new EmbeddedRunOptions { Store = store.FullName, Threads = threads });
            return await TimeAsync(() => run.WaitAsync(null, CancellationToken.None));
        }
        finally
        {
            store.Delete(recursive: true);
        }
    };

    public static Contender InProcess(Study study) => seed =>
        TimeAsync(() => Optimizer.RunAsync(study with { Seed = seed }, new RunOptions { Threads = 1 }));

    private static async Task<Sample> TimeAsync(Func<Task<StudyResult>> run)
    {
        long allocated = GC.GetTotalAllocatedBytes(precise: true);
        long started = Stopwatch.GetTimestamp();
        StudyResult result = await run();
        double seconds = Math.Max(result.ElapsedSeconds, Stopwatch.GetElapsedTime(started).TotalSeconds);
        allocated = GC.GetTotalAllocatedBytes(precise: true) - allocated;
        return new Sample(result.Evaluations / seconds, result.Best!.Value, (double)allocated / result.Evaluations);
    }
}
