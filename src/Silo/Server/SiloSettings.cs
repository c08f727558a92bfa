using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using ChaosOpt.Client.Connecting;
using ChaosOpt.Files;
using ChaosOpt.Grains;
using ChaosOpt.Grains.Telemetry;
using ChaosOpt.Silo.Http;
using ChaosOpt.Silo.Http.Access;
using ChaosOpt.Text;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;

namespace ChaosOpt.Silo.Server;

/// <summary>How a silo is to run, read and checked. None of it changes a result.</summary>
internal sealed class SiloSettings
{
    private const int MostThreads = 4096;
    private const int LargestTokenFile = 1 << 20;

    /// <exception cref="StudyException">A setting cannot be used, or two do not go together.</exception>
    public SiloSettings(SettingSources sources)
    {
        Database = sources.Read("--database", null, value => DatabaseAddress.Parse(value.Text));
        DatabaseWait = sources.Read("--database-wait", TimeSpan.FromSeconds(5), Length);
        string? store = sources.Read("--store", null, Text);
        Store = store ?? ".chaosopt";
        Require(
            store is null || Database is null,
            "A silo is either alone on a --store, or in a cluster on a --database, but both are set.");

        SiloPort = sources.Read("--silo-port", 11111, Port);
        GatewayPort = sources.Read("--gateway-port", 30000, Port);
        HttpPort = sources.Read("--http-port", 8080, Port);
        Listen = sources.Read("--listen", IPAddress.Loopback, Address);
        IPAddress? advertised = sources.Read<IPAddress?>("--advertise", null, Address);
        Tls = MutualTls.Load(
            sources.Read("--certificate", null, Text),
            sources.Read("--key", null, Text),
            sources.Read("--ca", null, Text),
            sources.Read("--certificate-password", null, Text));
        CheckExposure(sources.Read("--insecure", false, Switch), advertised);
        Advertised = advertised ?? (IsWildcard(Listen) ? OwnAddress() : Listen);

        HttpListen = sources.Read("--http-listen", Listen, Address);
        PublicUrls = sources.Read<Uri[]>("--public-url", [], Urls);
        Token = ReadToken(sources);
        CheckHttpExposure();

        var usual = new StudyHostOptions();
        Studies = usual with
        {
            Threads = sources.Read("--threads", usual.Threads, value => Between(value, 1, MostThreads)),
            CheckpointInterval = sources.Read("--checkpoint-interval", usual.CheckpointInterval, Length),
            MaxRunning = sources.Read("--max-running", usual.MaxRunning, value => Positive(value)),
            MaxMemory = sources.Read("--max-memory", usual.MaxMemory, value => 1_000_000L * Positive(value)),
            MaxQueued = sources.Read("--max-queued", usual.MaxQueued, Positive),
            TraceLink = sources.Read("--trace-url", null, value => TraceLink.Parse(value.Text)),
        };
        LogLevel = sources.Read<LogLevel?>("--log-level", null, value => value.AsEnum<LogLevel>());
        Logging = sources.File.GetSection("Logging");
        sources.RefuseUnread();
    }

    /// <summary>The cluster's database; null for a silo that is alone.</summary>
    public DatabaseAddress? Database { get; }

    /// <summary>How long a start keeps trying a database that does not answer.</summary>
    public TimeSpan DatabaseWait { get; }

    /// <summary>The folder of a lone silo's store.</summary>
    public string Store { get; }

    /// <summary>The port for other silos. Like the next two, 0 takes any free one.</summary>
    public int SiloPort { get; }

    public int GatewayPort { get; }

    public int HttpPort { get; }

    public IPAddress Listen { get; }

    /// <summary>The address by which other silos and clients reach this one.</summary>
    public IPAddress Advertised { get; }

    public MutualTls? Tls { get; }

    public IPAddress HttpListen { get; }

    /// <inheritdoc cref="SiteOptions.PublicUrls"/>
    public IReadOnlyList<Uri> PublicUrls { get; }

    /// <inheritdoc cref="SiteOptions.Token"/>
    public AccessToken? Token { get; }

    public StudyHostOptions Studies { get; }

    /// <summary>One level for every source of logs; null for the usual ones.</summary>
    public LogLevel? LogLevel { get; }

    /// <summary>The settings file's standard section <c>Logging</c>.</summary>
    public IConfiguration Logging { get; }

    public static bool IsWildcard(IPAddress address) =>
        address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any);

    private static string? Text(Node value) => value.Text;

    /// <summary>A timer takes no more than 49 days.</summary>
    private static TimeSpan Length(Node value) =>
        value.AsDuration() is { TotalDays: >= 0 and <= 40 } time ? time : throw value.Expected("0 s to 40 days");

    private static int Port(Node value) => Between(value, 0, IPEndPoint.MaxPort);

    private static int Positive(Node value) => Between(value, 1, int.MaxValue);

    private static int Between(Node value, int least, int most) =>
        value.AsLong() is var number && number >= least && number <= most
            ? (int)number
            : throw value.Expected($"a number from {least} to {most}");

    private static bool Switch(Node value) => value.Text.Trim().ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "1" => true,
        "FALSE" or "NO" or "0" => false,
        _ => throw value.Expected("true or false"),
    };

    private static IPAddress Address(Node value)
    {
        string text = value.Text.Trim();
        if (text.Equals("localhost", StringComparison.OrdinalIgnoreCase))
        {
            return IPAddress.Loopback;
        }

        // IPAddress would read "8080" as 0.0.31.144, and drop the port of "[::1]:80".
        bool plain = text.Contains(':') ? !text.Contains("]:", StringComparison.Ordinal) : text.Count('.') == 3;
        return plain && IPAddress.TryParse(text, out IPAddress? address)
            ? address
            : throw value.Expected("an IP address with no port, such as 127.0.0.1");
    }

    private static Uri[] Urls(Node value) =>
    [
        .. value.Text.Split(',', StringSplitOptions.TrimEntries).Select(text =>
            Uri.TryCreate(text, UriKind.Absolute, out Uri? url)
            && url is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" }
                ? url
                : throw value.Error("Expected addresses with no path, such as https://opt.example.com.")),
    ];

    /// <summary>The token itself has no flag, since every user of a machine can read a command line.</summary>
    private static AccessToken? ReadToken(SettingSources sources)
    {
        AccessToken? given = sources.Read<AccessToken?>("--http-token", null, value => new(value.Text));
        AccessToken? filed = sources.Read<AccessToken?>(
            "--http-token-file", null, value => new(InputFile.ReadText(value.Text, LargestTokenFile)));
        Require(given is null || filed is null, "Both a token and a --http-token-file are set. Keep one.");
        return given ?? filed;
    }

    /// <summary>This machine's IPv4 address, by preference on a network that has a router.</summary>
    private static IPAddress OwnAddress() => NetworkInterface.GetAllNetworkInterfaces()
        .Where(card => card.OperationalStatus == OperationalStatus.Up)
        .Select(card => card.GetIPProperties())
        .OrderByDescending(card => card.GatewayAddresses.Count > 0)
        .SelectMany(card => card.UnicastAddresses.Select(each => each.Address))
        .FirstOrDefault(each => each.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(each))
        ?? IPAddress.Loopback;

    private static void Require(bool holds, string cause)
    {
        if (!holds)
        {
            throw new StudyException(null, cause);
        }
    }

    private void CheckHttpExposure()
    {
        const string Advice = "Set a token in CHAOSOPT_HTTP_TOKEN or with --http-token-file";
        Require(
            Token is not null || IPAddress.IsLoopback(HttpListen),
            $"Whoever reaches {HttpListen} could submit, read and delete studies over HTTP. {Advice}, or keep HTTP "
            + "on this machine with --http-listen 127.0.0.1.");
        Require(
            Token is not null || PublicUrls.Count == 0,
            $"Whoever reaches the --public-url could submit, read and delete studies. {Advice}.");
    }

    private void CheckExposure(bool insecure, IPAddress? advertised)
    {
        Require(
            IPAddress.IsLoopback(Listen) || Tls is not null || insecure,
            $"Whoever reaches {Listen} could submit, read and delete studies. To listen there, set up mutual TLS "
            + "with --certificate, --key and --ca, or accept that with --insecure.");
        Require(
            advertised is null || !IsWildcard(advertised),
            $"No one can connect to {advertised}. Give --advertise the address by which others reach this machine.");
        Require(
            advertised is null || IPAddress.IsLoopback(advertised) || !IPAddress.IsLoopback(Listen),
            $"The silo would advertise {advertised}, but listen only on {Listen}. Set --listen too.");
        if (Database is not null && Tls?.Distrust(Tls.Certificate) is { } reason)
        {
            throw new StudyException("--ca", $"Other silos would refuse this one's certificate: {reason}");
        }
    }
}
