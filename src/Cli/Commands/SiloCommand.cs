using System.CommandLine;
using System.Net;
using ChaosOpt.Cli.Output;
using ChaosOpt.Silo.Server;
using ChaosOpt.Silo.Storage;

namespace ChaosOpt.Cli.Commands;

/// <summary><c>chaosopt silo</c>: serves studies, alone or as one of a cluster, until it is stopped.</summary>
internal sealed class SiloCommand : Command
{
    // All are text here: the silo reads them alike from flags, the environment and its settings file.
    private readonly Option<string>[] settings =
    [
        Flags.Text("--database", "CONNECTION", "Join the cluster on this PostgreSQL: key=value pairs or a URL."),
        Flags.Text("--database-wait", "DURATION", "How long to wait for the database at the start. Default: 5s"),
        Flags.Text("--store", "DIR", "With no database, where studies are kept. Default: .chaosopt"),
        Flags.Text("--silo-port", "PORT", "For other silos. 0 takes any free port. Default: 11111"),
        Flags.Text("--gateway-port", "PORT", "For clients. Default: 30000"),
        Flags.Text("--http-port", "PORT", "For the page, the API and health checks. Default: 8080"),
        Flags.Text("--threads", "N", "Threads that compute. Default: all processors."),
        Flags.Text("--max-running", "N", "Studies that run at once here. The others queue. Default: 8 per thread."),
        Flags.Text("--max-memory", "MB", "Memory for all running studies. Default: half of the total."),
        Flags.Text("--max-queued", "N", "Studies that may queue here. More are refused. Default: 10000"),
        Flags.Text("--checkpoint-interval", "DURATION", "The time between checkpoints. Default: 1s"),
        Flags.Text("--listen", "IP", "The address to listen on. Any but loopback needs TLS. Default: 127.0.0.1"),
        Flags.Text("--advertise", "IP", "The address by which others reach this silo. Default: where it listens."),
        Flags.Text("--certificate", "FILE", "This silo's certificate for mutual TLS, as PEM or PFX."),
        Flags.Text("--key", "FILE", "The certificate's private key, if it has a file of its own."),
        Flags.Text("--ca", "FILE", "The authority that issued the certificates of all silos and clients."),
        Flags.Text("--http-listen", "IP", "The address for HTTP. Any but loopback needs a token. Default: --listen"),
        Flags.Path("--http-token-file", "FILE", "Holds the token that HTTP asks for. Or set CHAOSOPT_HTTP_TOKEN."),
        Flags.Text("--public-url", "URL", "The address under which a proxy offers this silo's page and API."),
        Flags.TraceUrl(),
        Flags.Text("--log-level", "LEVEL", "trace, debug, information, warning, error or none, for every source."),
        Flags.Path("--config", "FILE", "The settings file. Default: appsettings.json, if there is one."),
    ];

    private readonly Option<bool> insecure = new("--insecure") { Description = "Listen beyond loopback with no TLS." };

    public SiloCommand()
        : base("silo", "Start a silo: alone on SQLite, or with --database as one of a cluster on PostgreSQL.")
    {
        Array.ForEach<Option>([.. settings, insecure], Add);

        // The parser would quote a stray word, which is often the end of a connection string with no quotes.
        TreatUnmatchedTokensAsErrors = false;
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private static void Announce(SiloAddresses at)
    {
        IPEndPoint Reached(IPEndPoint listening) => new(at.Advertised, listening.Port);
        bool isApart = !at.Http.Address.Equals(at.Silo.Address) && !SiloSettings.IsWildcard(at.Http.Address);
        IPEndPoint http = isApart ? at.Http : Reached(at.Http);
        Terminal.Print($"ready: silo {Reached(at.Silo)}, gateway {Reached(at.Gateway)}, http://{http}, {at.Store}");
        Terminal.Out.Flush();
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        if (parsed.UnmatchedTokens.Count > 0)
        {
            throw new StudyException(
                null, "'chaosopt silo' takes only options. Put a connection string in quotes, after --database.");
        }

        Dictionary<string, string> flags = settings
            .Where(option => parsed.GetValue(option) is not null)
            .ToDictionary(option => option.Name, option => parsed.GetValue(option)!);
        if (parsed.GetResult(insecure) is { Implicit: false })
        {
            flags[insecure.Name] = parsed.GetValue(insecure).ToString();
        }

        using var interruption = new Interruption();
        try
        {
            var sources = new SettingSources(flags, Environment.GetEnvironmentVariable);
            await SiloServer.RunAsync(new SiloSettings(sources), Announce, interruption.Token);
            return ExitCode.Success;
        }
        catch (Exception error) when (error is SiloException or StoreException)
        {
            Terminal.Error(error.Message);
            return ExitCode.Failure;
        }
    }
}
