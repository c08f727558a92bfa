using System.Text.Json.Nodes;

namespace ChaosOpt.Cluster.Tests.Fixtures;

/// <summary>One study of a few seconds, and what <c>chaosopt run</c> makes of it.</summary>
internal static class Oracle
{
    /// <summary>It has a belief space and improves to its very end, so a slip of any part in any round shows.</summary>
    public static readonly Study Study = Sized(new()
    {
        Name = "valley",
        Seed = 11,
        Objective = new BenchmarkObjective("rosenbrock") { Dimension = 40, Shift = 3 },
        Search = new SearchSettings { Algorithm = "caamm", Islands = 6 },
    });

    /// <summary>
    /// For silos whose study is to be hit midway: the first checkpoint then comes long before the end.
    /// </summary>
    public static readonly (string, string) EagerCheckpoints = ("CHAOSOPT_CHECKPOINT_INTERVAL", "200ms");

    private static readonly Lazy<Task<string>> Answer = new(RunAsync);

    /// <summary>The same study with no end in sight.</summary>
    public static Study Endless => Study with { Stop = new StopRules { Evaluations = 1L << 50 } };

    public static async Task AssertSameAsync(StudyResult result) =>
        Assert.Equal(await Answer.Value, Essence(result.ToJson()));

    public static void AssertSame(StudyResult expected, StudyResult result) =>
        Assert.Equal(Essence(expected.ToJson()), Essence(result.ToJson()));

    /// <summary>Gives it three seconds of one thread's work, so that a fast machine is not done too soon.</summary>
    private static Study Sized(Study study)
    {
        Study trial = study with { Stop = new StopRules { Time = TimeSpan.FromSeconds(1) } };
        long rate = Optimizer.Run(trial, new RunOptions { Threads = 1 }).Evaluations;
        return study with { Stop = new StopRules { Evaluations = Math.Max(400_000, 3 * rate) } };
    }

    private static async Task<string> RunAsync()
    {
        using var workspace = new Workspace();
        workspace.Write("study.json", StudyFile.ToJson(Study));
        return Essence((await workspace.RunAsync("run", "study.json", "--json")).Expect(0).Output);
    }

    private static string Essence(string json)
    {
        JsonObject result = JsonNode.Parse(json)!.AsObject();
        Assert.True(result.Remove("id") && result.Remove("elapsedSeconds"));
        return result.ToJsonString();
    }
}
