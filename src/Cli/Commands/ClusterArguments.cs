using System.CommandLine;
using ChaosOpt.Client;
using ChaosOpt.Client.Connecting;

namespace ChaosOpt.Cli.Commands;

/// <summary>The options by which a command finds its cluster. Most have a variable in the environment too.</summary>
internal sealed class ClusterArguments
{
    private readonly Option<string> database = Flags.Text(
        "--database", "CONNECTION", "Find the silos in their PostgreSQL database. Default: $CHAOSOPT_DATABASE");

    private readonly Option<string> gateway = Flags.Text(
        "--gateway", "HOST:PORT", "Talk to this silo. Default: $CHAOSOPT_GATEWAY, or 127.0.0.1:30000");

    private readonly Option<string> certificate =
        Flags.Path("--certificate", "FILE", "This client's certificate for mutual TLS, in PEM or PFX.");

    private readonly Option<string> key = Flags.Path("--key", "FILE", "Its private key, unless that file holds it.");
    private readonly Option<string> authority = Flags.Path("--ca", "FILE", "The CA of the silos' certificates.");

    private readonly Option<bool> insecure =
        new("--insecure") { Description = "Talk without TLS to silos that are not on loopback." };

    private readonly Option<TimeSpan?> timeout;

    public ClusterArguments(Command command, string timeoutName)
    {
        timeout = Flags.Duration(timeoutName, "How long to keep trying while the cluster does not answer.");
        Array.ForEach(Options, command.Add);
    }

    private Option[] Options => [database, gateway, certificate, key, authority, insecure, timeout];

    /// <summary>Whether the command line has any of these options.</summary>
    public bool AreGiven(ParseResult parsed) => Options.Any(option => parsed.GetResult(option) is { Implicit: false });

    /// <param name="parsed">The command line.</param>
    /// <param name="waits">
    /// Whether the command waits for a study, and so should outlast a restart of the cluster.
    /// </param>
    public ChaosOptClientOptions Read(ParseResult parsed, bool waits)
    {
        // A flag for either way to the cluster sets aside both variables, and a named gateway is the more exact.
        (string? databaseText, string? gatewayText) = (parsed.GetValue(database), parsed.GetValue(gateway));
        if (databaseText is null && gatewayText is null)
        {
            gatewayText = Variable("CHAOSOPT_GATEWAY");
            databaseText = gatewayText is null ? Variable("CHAOSOPT_DATABASE") : null;
        }

        var options = new ChaosOptClientOptions
        {
            Database = databaseText,
            Gateway = gatewayText,
            Certificate = parsed.GetValue(certificate) ?? Variable("CHAOSOPT_CERTIFICATE"),
            Key = parsed.GetValue(key) ?? Variable("CHAOSOPT_KEY"),
            CertificateAuthority = parsed.GetValue(authority) ?? Variable("CHAOSOPT_CA"),
            CertificatePassword = Variable(MutualTls.PasswordVariable),
            Insecure = parsed.GetValue(insecure)
                || Variable("CHAOSOPT_INSECURE")?.Trim().ToUpperInvariant() is "TRUE" or "YES" or "1",
            OutageTimeout = parsed.GetValue(timeout) ?? TimeSpan.FromSeconds(waits ? 600 : 30),
        };
        options.ConnectTimeout = parsed.GetValue(timeout) ?? options.ConnectTimeout;
        return options;
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is [_, ..] value ? value : null;
}
