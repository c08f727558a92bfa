namespace ChaosOpt.Client;

/// <summary>
/// How a client finds its cluster. With neither a database nor a gateway, it is <c>127.0.0.1:30000</c>.
/// </summary>
public sealed class ChaosOptClientOptions
{
    /// <summary>
    /// The cluster's PostgreSQL database, as <c>Host=...;Database=...</c> or a <c>postgres://</c> URL. The client
    /// learns from it which silos are alive.
    /// </summary>
    public string? Database { get; set; }

    /// <summary>A silo's gateway as <c>host:port</c>, or several with commas between them.</summary>
    public string? Gateway { get; set; }

    /// <summary>The client's certificate for mutual TLS: a PFX or PEM file.</summary>
    public string? Certificate { get; set; }

    /// <summary>The PEM file of the certificate's private key, unless the certificate's file holds it.</summary>
    public string? Key { get; set; }

    /// <summary>The password of the key or the PFX file, if it has one.</summary>
    public string? CertificatePassword { get; set; }

    /// <summary>The file of the authority that issued the silos' certificates.</summary>
    public string? CertificateAuthority { get; set; }

    /// <summary>Whether to talk without TLS to silos that are not on loopback.</summary>
    public bool Insecure { get; set; }

    /// <summary>
    /// How long to try for the first contact. It is short, since a wrong address is the likely cause.
    /// </summary>
    public TimeSpan ConnectTimeout { get; set; } = TimeSpan.FromSeconds(5);

    /// <summary>
    /// How long a call is repeated while a cluster that was reached gives no answer;
    /// <see cref="Timeout.InfiniteTimeSpan"/> for ever. It does not limit the wait for a study.
    /// </summary>
    public TimeSpan OutageTimeout { get; set; } = TimeSpan.FromMinutes(2);
}
