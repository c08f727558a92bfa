using System.Net;
using ChaosOpt.Silo.Http.Access;

namespace ChaosOpt.Silo.Http;

/// <summary>
/// Where a silo serves HTTP, and to whom. The silo's certificate is not used for HTTPS, since it need name no host and
/// browsers would refuse it.
/// </summary>
/// <param name="EndPoint">Where it listens. Any address but loopback needs a <see cref="Token"/>.</param>
internal sealed record SiteOptions(IPEndPoint EndPoint)
{
    /// <summary>What every request but a health check must show; null for none.</summary>
    public AccessToken? Token { get; init; }

    /// <summary>The addresses under which a proxy offers the site.</summary>
    public IReadOnlyList<Uri> PublicUrls { get; init; } = [];
}
