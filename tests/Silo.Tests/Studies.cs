using ChaosOpt.Grains.Interfaces;

namespace ChaosOpt.Silo.Tests;

/// <summary>Studies for the grains, and the in-process runner as their oracle.</summary>
internal static class Studies
{
    public static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>A study that keeps improving for long, so that any slip of a round shows in its history.</summary>
    public static Study Rosenbrock(string algorithm, long budget, int islands = 3) => new()
    {
        Name = algorithm,
        Seed = 11,
        Objective = new BenchmarkObjective("rosenbrock") { Dimension = 12, Shift = 3 },
        Search = new SearchSettings { Algorithm = algorithm, Islands = islands },
        Stop = new StopRules { Evaluations = budget },
    };

    public static void AssertSameAsInProcess(Study study, StudyResult result)
    {
        StudyResult expected = Optimizer.Run(study, new RunOptions { Threads = 1 }, Token);
        Assert.Equal(
            (expected with { Id = result.Id, ElapsedSeconds = result.ElapsedSeconds }).ToJson(), result.ToJson());
    }

    /// <summary>Waits until the study has stopped running, or has made that many evaluations.</summary>
    public static async Task<StudyResult> UntilAsync(this IStudyGrain study, long evaluations = long.MaxValue)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        while (true)
        {
            StudyResult result =
                (await study.WaitAsync(TimeSpan.FromMilliseconds(5)).WaitAsync(patience.Token)).Result!;
            if (result.Status != StudyStatus.Running || result.Evaluations >= evaluations)
            {
                return result;
            }
        }
    }
}
