using ChaosOpt.Client;

namespace ChaosOpt.Cluster.Tests.Fixtures;

/// <summary>Silo processes on a database of their own. A test that fails shows their logs.</summary>
internal sealed class SiloCluster(string database) : IDisposable
{
    private readonly List<SiloProcess> everStarted = [];

    /// <summary>What <c>--database</c> takes.</summary>
    public string Database => database;

    /// <summary>The folder in which the silos run, for a test's own files and commands too.</summary>
    public Workspace Workspace { get; } = new();

    /// <summary>The silos that have not been killed or removed.</summary>
    public List<SiloProcess> Silos { get; } = [];

    /// <summary>Variables for the silos that start from now on.</summary>
    public List<(string Name, string Value)> Environment { get; } = [];

    public string Logs => string.Concat(everStarted.Select(silo => $"--- {silo.ReadyLine}\n{silo.Log}"));

    /// <summary>The silo at that address.</summary>
    public SiloProcess this[string? address] => Silos.Single(silo => silo.Address == address);

    /// <summary>A cluster with no silo yet.</summary>
    public static async Task<SiloCluster> CreateAsync(PostgreSqlServer server) =>
        new(await server.CreateDatabaseAsync());

    /// <summary>Starts silos, all at once, until there are that many.</summary>
    public Task GrowToAsync(int count, params string[] arguments) =>
        Task.WhenAll(Enumerable.Range(0, Math.Max(0, count - Silos.Count)).Select(_ => AddAsync(arguments)));

    public Task<SiloProcess> AddAsync(params string[] arguments) => AddOfAsync(CliProcess.Command, arguments);

    /// <summary>Starts a silo of that build. The arguments may name another way to the database.</summary>
    public async Task<SiloProcess> AddOfAsync(string command, params string[] arguments)
    {
        arguments = arguments.Contains("--database") ? arguments : ["--database", database, .. arguments];
        SiloProcess silo =
            await SiloProcess.ReadyAsync(SiloProcess.Launch(command, Workspace.Folder, arguments, [.. Environment]));
        lock (everStarted)
        {
            everStarted.Add(silo);
            Silos.Add(silo);
        }

        return silo;
    }

    /// <summary>A client that finds the silos through the database.</summary>
    public ChaosOptClient Connect() =>
        new(new ChaosOptClientOptions { Database = database, ConnectTimeout = TimeSpan.FromMinutes(1) });

    /// <summary>The addresses of the silos that the database lists as active, in order.</summary>
    public async Task<string[]> MembersAsync()
    {
        const string Active = "SELECT ARRAY(SELECT address || ':' || port FROM chaosopt_member WHERE status = 3)";
        return [.. ((string[])(await PostgreSqlServer.QueryAsync(database, Active))!).Order()];
    }

    /// <summary>Ends a silo, with kill -9 unless told otherwise, and gives its exit code.</summary>
    public Task<int> KillAsync(SiloProcess silo, string signal = "KILL")
    {
        Silos.Remove(silo);
        return silo.EndAsync(signal);
    }

    public void Dispose()
    {
        everStarted.ForEach(silo => silo.Dispose());
        TestContext.Current.TestOutputHelper?.WriteLine(Logs);
        Workspace.Dispose();
    }
}
