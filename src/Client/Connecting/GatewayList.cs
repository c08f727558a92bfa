using System.Net;
using System.Net.Sockets;
using Orleans.Messaging;

namespace ChaosOpt.Client.Connecting;

/// <summary>
/// Tells Orleans which gateways there are, and keeps it from those that it may not talk to in the clear.
/// </summary>
/// <param name="database">The silos that the database lists; null to use <paramref name="named"/>.</param>
/// <param name="named">The gateways that the user named.</param>
/// <param name="loopbackOnly">Whether the client has neither TLS nor leave to do without.</param>
/// <param name="listed">Remembers what the database has said.</param>
internal sealed class GatewayList(
    IGatewayListProvider? database, GatewayAddress[] named, bool loopbackOnly, ListedGateways? listed = null)
    : IGatewayListProvider
{
    /// <summary>Short, since Orleans also shuns a gateway that failed for this long.</summary>
    public static readonly TimeSpan Refresh = TimeSpan.FromSeconds(1);

    public TimeSpan MaxStaleness => Refresh;

    public bool IsUpdatable => true;

    public Task InitializeGatewayListProvider() => database?.InitializeGatewayListProvider() ?? Task.CompletedTask;

    public async Task<IList<Uri>> GetGateways()
    {
        IList<Uri> all = await (database is null ? ResolveAsync() : listed!.ReadAsync(database)).ConfigureAwait(false);
        Uri[] allowed = [.. all.Where(gateway => !loopbackOnly || gateway.IsLoopback)];
        return allowed.Length > 0 || all.Count == 0 ? allowed : throw new StudyException(
            null,
            $"The silo at {all[0].Authority} is not on loopback. Give --certificate and --ca for mutual TLS, or "
            + "--insecure to do without.");
    }

    /// <summary>A name that is unknown, as a stopped container's is, must not hide the others.</summary>
    private async Task<IList<Uri>> ResolveAsync()
    {
        List<IPEndPoint> found = [];
        foreach (GatewayAddress gateway in named)
        {
            try
            {
                found.AddRange(await gateway.ResolveAsync().ConfigureAwait(false));
            }
            catch (SocketException) when (found.Count > 0 || !ReferenceEquals(gateway, named[^1]))
            {
            }
        }

        return [.. found.Distinct().Select(endPoint => endPoint.ToGatewayUri())];
    }
}
