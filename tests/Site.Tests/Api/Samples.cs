namespace ChaosOpt.Site.Tests.Api;

/// <summary>Studies that cost next to nothing. With no seed, each submission is a study of its own.</summary>
internal static class Samples
{
    public const string Quick = """
        [objective]
        formula = "(x - 1)^2 + y^2"
        constraints = ["x + y >= 0.5"]

        [variables]
        x = [-5, 5]
        y = [-5, 5]

        [search]
        algorithm = "pso"

        [stop]
        evaluations = 300
        """;

    /// <summary>It runs until workers have answered, and computes nothing meanwhile.</summary>
    public const string Waiting = """
        objective = { external = true }
        variables = { x = [-5, 5], n = { min = 1, max = 9, size = 2 }, alloy = { choices = ["steel", "brass"] } }
        search = { algorithm = "random", islands = 1 }
        stop = { evaluations = 8 }
        """;

    public static void AssertSameAsInProcess(Study study, StudyResult result) =>
        AssertSame(Optimizer.Run(study, new RunOptions { Threads = 1 }), result);

    /// <summary>The id counts too: it is the same in process.</summary>
    public static void AssertSame(StudyResult expected, StudyResult result) =>
        Assert.Equal((expected with { ElapsedSeconds = result.ElapsedSeconds }).ToJson(), result.ToJson());
}
