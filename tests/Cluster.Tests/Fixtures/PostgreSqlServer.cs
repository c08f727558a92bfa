using System.Diagnostics;
using System.Globalization;
using Npgsql;
using Xunit.Sdk;
using Xunit.v3;

// Silos that time one another must not compete with those of another test.
[assembly: Parallelization(Mode = ParallelMode.None)]
[assembly: AssemblyFixture(typeof(PostgreSqlServer))]

namespace ChaosOpt.Cluster.Tests.Fixtures;

/// <summary>
/// A private PostgreSQL on a free loopback port, started when the first test asks for a database. A test class gets it
/// as an argument of its constructor.
/// </summary>
public sealed class PostgreSqlServer : IAsyncDisposable
{
    public const string User = "chaosopt";

    /// <summary>Unlike any other text, so that a test can look for it.</summary>
    public const string Password = "w0mbat-Xylophone";

    private static readonly string? Programs = FindPrograms();

    private readonly Lazy<Task> started;
    private string? folder;
    private int databases;

    public PostgreSqlServer() => started = new Lazy<Task>(InitializeAsync);

    public int Port { get; } = FreePort.Next();

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private static bool IsRoot => !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess;

    private string Data => Path.Combine(folder!, "data");

    public static async Task<NpgsqlConnection> OpenAsync(string database)
    {
        var connection = new NpgsqlConnection($"{database};Connection Idle Lifetime=10;GSS Encryption Mode=Disable");
        await connection.OpenAsync();
        return connection;
    }

    /// <summary>Runs a statement, and gives the first value of its answer.</summary>
    public static async Task<object?> QueryAsync(string database, string sql)
    {
        await using NpgsqlConnection connection = await OpenAsync(database);
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    /// <summary>Makes an empty database, and gives its connection string.</summary>
    public async Task<string> CreateDatabaseAsync()
    {
        const string Missing = "PostgreSQL's initdb is neither on the PATH nor in /usr/lib/postgresql.";
        Assert.SkipWhen(Programs is null && Environment.GetEnvironmentVariable("CI") is null or "", Missing);
        Assert.True(Programs is not null, Missing);
        await started.Value;
        string name = $"test{Interlocked.Increment(ref databases)}";
        await QueryAsync(ConnectionString("postgres"), $"CREATE DATABASE {name}");
        return ConnectionString(name);
    }

    /// <summary>The same database, reached over a link that was made with <c>new TcpProxy(Port)</c>.</summary>
    internal string Through(TcpProxy link, string database) =>
        database.Replace($"Port={Port};", $"Port={link.Port};", StringComparison.Ordinal);

    /// <summary>Ends the server as a crash would, so that its next start has to recover.</summary>
    public async Task CrashAsync()
    {
        await RunAsync("pg_ctl", "stop", "-D", Data, "-m", "immediate");
        NpgsqlConnection.ClearAllPools();
    }

    public Task StartAsync() =>
        RunAsync("pg_ctl", "start", "-D", Data, "-l", Path.Combine(folder!, "log"), "-t", "180");

    public async ValueTask DisposeAsync()
    {
        if (folder is not null)
        {
            if (File.Exists(Path.Combine(Data, "postmaster.pid")))
            {
                await CrashAsync();
            }

            Directory.Delete(folder, recursive: true);
        }
    }

    private static string? FindPrograms()
    {
        const string Debian = "/usr/lib/postgresql";
        IEnumerable<string> versions = (Directory.Exists(Debian) ? Directory.GetDirectories(Debian) : [])
            .OrderDescending(StringComparer.Create(CultureInfo.InvariantCulture, CompareOptions.NumericOrdering))
            .Select(version => Path.Combine(version, "bin"));
        string program = OperatingSystem.IsWindows() ? "initdb.exe" : "initdb";
        return (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Concat(versions)
            .FirstOrDefault(path => File.Exists(Path.Combine(path, program)));
    }

    private static async Task ExecuteAsync(string folder, params string[] command)
    {
        using Process process = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
        {
            Assert.Fail($"{string.Join(' ', command)} failed: {await error}");
        }
    }

    private string ConnectionString(string database) =>
        $"Host=127.0.0.1;Port={Port};Database={database};Username={User};Password={Password}";

    private async Task InitializeAsync()
    {
        folder = Directory.CreateTempSubdirectory("chaosopt-postgres-").FullName;
        string password = Path.Combine(folder, "password");
        await File.WriteAllTextAsync(password, Password);
        if (IsRoot)
        {
            await ExecuteAsync(folder, "chown", "-R", "nobody", folder);
        }

        await RunAsync(
            "initdb", "-D", Data, "-U", User, "-Ascram-sha-256", "--pwfile", password, "-EUTF8", "--no-locale", "-N");

        // Tests crash the server but never the machine, and only that needs fsync.
        await File.AppendAllLinesAsync(
            Path.Combine(Data, "postgresql.conf"),
            [$"port = {Port}", "listen_addresses = '127.0.0.1'", "unix_socket_directories = ''", "fsync = off"]);
        await StartAsync();
    }

    private Task RunAsync(string program, params string[] arguments)
    {
        string[] prefix = IsRoot ? ["runuser", "-u", "nobody", "--"] : [];
        return ExecuteAsync(folder!, [.. prefix, Path.Combine(Programs!, program), .. arguments]);
    }
}
