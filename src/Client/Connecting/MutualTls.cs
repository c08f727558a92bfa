using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ChaosOpt.Text;
using Orleans.Connections.Security;

namespace ChaosOpt.Client.Connecting;

/// <summary>
/// One end of a cluster's mutual TLS: its own certificate, and the private authority that must have issued the other
/// end's. Host names are not compared, since Orleans finds silos by addresses that change.
/// </summary>
/// <param name="certificate">This end's certificate, with its private key.</param>
/// <param name="authorities">The only root certificates to trust, and any intermediate ones.</param>
internal sealed class MutualTls(X509Certificate2 certificate, X509Certificate2Collection authorities)
{
    /// <summary>The environment variable that holds the password of an encrypted key or PFX file.</summary>
    public const string PasswordVariable = "CHAOSOPT_CERTIFICATE_PASSWORD";

    private const int LargestFile = 1 << 20;

    public X509Certificate2 Certificate => certificate;

    /// <summary>Reads what <c>--certificate</c>, <c>--key</c> and <c>--ca</c> name; null where none is given.</summary>
    /// <param name="certificate">A PFX file, or a PEM file.</param>
    /// <param name="key">The PEM file of the private key, unless the certificate's file holds it.</param>
    /// <param name="authority">The authority's certificates, as PEM or DER.</param>
    /// <param name="password">The password of the key or the PFX file, if it has one.</param>
    /// <exception cref="StudyException">A file is missing or cannot be used.</exception>
    public static MutualTls? Load(string? certificate, string? key, string? authority, string? password = null)
    {
        if (certificate is null || authority is null)
        {
            return (certificate ?? key ?? authority) is null
                ? null
                : throw new StudyException(null, "Mutual TLS needs both --certificate and --ca.");
        }

        X509Certificate2 own = ReadOwn(certificate, key, password);
        DateTime now = DateTime.Now;
        string? fault = !own.HasPrivateKey ? "The file holds no private key."
            : now > own.NotAfter ? $"The certificate expired at {own.NotAfter.ToUniversalTime():u}."
            : now < own.NotBefore ? $"The certificate is not valid before {own.NotBefore.ToUniversalTime():u}."
            : null;
        return fault is null
            ? new MutualTls(own, ReadAuthorities(authority))
            : throw new StudyException(null, fault, certificate);
    }

    /// <summary>Sets up a silo's or a client's connections: <c>builder.UseTls(tls.Configure)</c>.</summary>
    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = certificate;
        options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (remote, _, _) => remote is not null && Distrust(remote) is null;
        options.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = "chaosopt";
    }

    /// <summary>Why a certificate is not trusted; null where it is.</summary>
    public string? Distrust(X509Certificate2 other)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);

        // A stranger's certificate must not make this process fetch the addresses that it names.
        chain.ChainPolicy.DisableCertificateDownloads = true;
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        return chain.Build(other) ? null : string.Join("; ", chain.ChainStatus.Select(s => s.StatusInformation.Trim()));
    }

    private static X509Certificate2 ReadOwn(string path, string? keyPath, string? password)
    {
        (byte[] bytes, string text) = Read(path);
        string keyText = keyPath is null ? text : Read(keyPath).Text;
        bool pem = IsPem(text);
        bool encrypted = keyText.Contains("ENCRYPTED PRIVATE KEY", StringComparison.Ordinal);
        try
        {
            if (!pem)
            {
                return X509CertificateLoader.LoadPkcs12(bytes, password);
            }

            using X509Certificate2 loaded = encrypted
                ? X509Certificate2.CreateFromEncryptedPem(text, keyText, password)
                : X509Certificate2.CreateFromPem(text, keyText);

            // Windows' TLS cannot use a key that came straight from PEM.
            return X509CertificateLoader.LoadPkcs12(loaded.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            string cause = !pem ? $"This is neither PEM nor a PFX file that opens with {PasswordVariable}."
                : !text.Contains("BEGIN CERTIFICATE-", StringComparison.Ordinal) ? "The file holds no certificate."
                : !keyText.Contains("PRIVATE KEY", StringComparison.Ordinal) ? "Name its PEM key file with --key."
                : encrypted ? $"Its key belongs to another certificate, or does not open with {PasswordVariable}."
                : "Its key belongs to another certificate, or one of the two is damaged.";
            throw new StudyException(null, cause, path);
        }
    }

    private static X509Certificate2Collection ReadAuthorities(string path)
    {
        (byte[] bytes, string text) = Read(path);
        X509Certificate2Collection found = [];
        try
        {
            if (IsPem(text))
            {
                found.ImportFromPem(text);
            }
            else
            {
                found.Add(X509CertificateLoader.LoadCertificate(bytes));
            }
        }
        catch (CryptographicException)
        {
            found.Clear();
        }

        return found.Count > 0
            ? found
            : throw new StudyException(null, "The file holds no readable certificate.", path);
    }

    private static bool IsPem(string text) => text.Contains("-----BEGIN ", StringComparison.Ordinal);

    /// <summary>A file's bytes, and its text in case it is PEM, which some editors and shells save as UTF-16.</summary>
    private static (byte[] Bytes, string Text) Read(string path)
    {
        using FileStream file = InputFile.Open(path);
        byte[] bytes = new byte[LargestFile];
        Array.Resize(ref bytes, file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
        using var text = new StreamReader(new MemoryStream(bytes));
        return (bytes, text.ReadToEnd());
    }
}
