using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using ChaosOpt.Client;
using ChaosOpt.Measurements.Speed;

namespace ChaosOpt.Measurements.Cluster;

/// <summary>
/// A PostgreSQL of its own with the default, durable settings, and silo processes on it; all on loopback.
/// </summary>
internal sealed class Testbed : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("chaosopt-bench-").FullName;
    private readonly string password = Guid.NewGuid().ToString("N");
    private readonly int port = FreePort();

    public string Database =>
        $"Host=127.0.0.1;Port={port};Database=postgres;Username=bench;Password={password};GSS Encryption Mode=Disable";

    /// <summary>The live silos, by their addresses.</summary>
    public Dictionary<string, Process> Silos { get; } = [];

    public TimeSpan ProcessorTime => new(Silos.Values.Sum(silo => silo.TotalProcessorTime.Ticks));

    public long ResidentBytes => Silos.Values.Sum(silo =>
    {
        silo.Refresh();
        return silo.WorkingSet64;
    });

    public void StartDatabase()
    {
        File.WriteAllText(Path.Combine(folder, "password"), password);
        if (Environment.IsPrivilegedProcess)
        {
            Run(["chown", "-R", "nobody", folder]);
        }

        PostgreSql("initdb", "-U", "bench", "-A", "scram-sha-256", "--pwfile", "password", "--no-locale", "-N");
        PostgreSql("pg_ctl", "start", "-l", "log", "-o", $"-p {port} -h 127.0.0.1 -k ''");
    }

    /// <summary>Starts silos of one computing thread each, until there are that many.</summary>
    public async Task GrowToAsync(int count)
    {
        while (Silos.Count < count)
        {
            Process silo = Start(
            [
                "dotnet", Command.Assembly, "silo", "--database", Database,
                "--silo-port", "0", "--gateway-port", "0", "--http-port", "0", "--threads", "1", "--log-level", "none",
            ]);
            string ready = await silo.StandardOutput.ReadLineAsync() ?? throw new IOException("A silo did not start.");
            Silos[ready.Split(' ', ',')[2]] = silo;
        }
    }

    public Task<ChaosOptClient> ConnectAsync() => ChaosOptClient.ConnectAsync(new() { Database = Database });

    public void Kill(string address)
    {
        Silos.Remove(address, out Process? silo);
        silo!.Kill();
        silo.WaitForExit();
        silo.Dispose();
    }

    public void Dispose()
    {
        Array.ForEach([.. Silos.Keys], Kill);
        if (File.Exists(Path.Combine(folder, "data", "postmaster.pid")))
        {
            PostgreSql("pg_ctl", "stop", "-m", "immediate");
        }

        Directory.Delete(folder, recursive: true);
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>Debian keeps the server's programs off the PATH, and they refuse to run as root.</summary>
    private void PostgreSql(string program, params string[] arguments)
    {
        const string Debian = "/usr/lib/postgresql";
        string? found =
            Directory.Exists(Debian) ? Directory.GetFiles(Debian, program, SearchOption.AllDirectories).Max() : null;
        string[] user = Environment.IsPrivilegedProcess ? ["runuser", "-u", "nobody", "--"] : [];
        Run([.. user, found ?? program, "-D", "data", .. arguments]);
    }

    private Process Start(string[] command) => Process.Start(
        new ProcessStartInfo(command[0], command[1..]) { WorkingDirectory = folder, RedirectStandardOutput = true })!;

    private void Run(string[] command)
    {
        using Process process = Start(command);
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new IOException($"{string.Join(' ', command)} ended with code {process.ExitCode}.");
        }
    }
}
