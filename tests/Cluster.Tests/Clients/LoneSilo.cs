using ChaosOpt.Client;

namespace ChaosOpt.Cluster.Tests.Clients;

/// <summary>One silo process on SQLite, which the tests of a class share.</summary>
public sealed class LoneSilo : IAsyncLifetime
{
    private SiloProcess? silo;

    public string Gateway => silo!.Gateway;

    public string Address => silo!.Address;

    public ChaosOptClient Client { get; private set; } = null!;

    internal Workspace Workspace { get; } = new();

    public static Study Rosenbrock(string name, long budget, string algorithm = "pso") => new()
    {
        Name = name,
        Seed = 5,
        Objective = new BenchmarkObjective("rosenbrock") { Dimension = 10 },
        Search = new SearchSettings { Algorithm = algorithm, Islands = 2 },
        Stop = new StopRules { Evaluations = budget },
    };

    /// <summary>The id counts too: it is the same in process.</summary>
    public static void AssertSameAsInProcess(Study study, StudyResult result) => Assert.Equal(
        (Optimizer.Run(study, new RunOptions { Threads = 1 }) with { ElapsedSeconds = result.ElapsedSeconds }).ToJson(),
        result.ToJson());

    public async ValueTask InitializeAsync()
    {
        silo = await SiloProcess.StartAsync(Workspace.Folder, []);
        Client = await ChaosOptClient.ConnectAsync(
            new() { Gateway = Gateway, ConnectTimeout = TimeSpan.FromMinutes(1) });
    }

    public async ValueTask DisposeAsync()
    {
        await (Client?.DisposeAsync() ?? default);
        silo?.Dispose();
        Workspace.Dispose();
    }
}
