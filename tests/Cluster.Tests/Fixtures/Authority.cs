using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace ChaosOpt.Cluster.Tests.Fixtures;

/// <summary>A private certificate authority, with its files in a folder.</summary>
internal sealed class Authority : IDisposable
{
    private readonly string prefix;
    private readonly X509Certificate2 root;

    public Authority(string folder, string name, string subject = "CN=test authority")
    {
        prefix = Path.Combine(folder, name);
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);

        // Authorities usually share a subject, so that only their keys tell them apart.
        var request = new CertificateRequest(subject, key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        root = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-2), DateTimeOffset.UtcNow.AddDays(2));
        File.WriteAllText(Root, root.ExportCertificatePem());
    }

    /// <summary>What <c>--ca</c> takes.</summary>
    public string Root => $"{prefix}.pem";

    /// <summary>Issues a certificate, and gives the PEM file that holds it and its key.</summary>
    public string Issue(string name, string? password = null)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        DateTimeOffset now = DateTimeOffset.UtcNow;
        using X509Certificate2 issued = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256).Create(
            root, now.AddDays(-1), now.AddDays(1), RandomNumberGenerator.GetBytes(8));
        var encryption = new PbeParameters(PbeEncryptionAlgorithm.Aes256Cbc, HashAlgorithmName.SHA256, 1000);
        string keyText = password is null
            ? key.ExportPkcs8PrivateKeyPem()
            : key.ExportEncryptedPkcs8PrivateKeyPem(password, encryption);
        string path = $"{prefix}-{name}.pem";
        File.WriteAllLines(path, [issued.ExportCertificatePem(), keyText]);
        return path;
    }

    public void Dispose() => root.Dispose();
}
