using ChaosOpt.Grains.Interfaces;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Configuration;
using Orleans.Messaging;
using Orleans.Runtime.Membership;

namespace ChaosOpt.Client.Connecting;

/// <summary>A client's options, checked and copied: where its cluster is, and how it may talk to it.</summary>
internal sealed class ClusterRoute
{
    /// <summary>Short, so that a call to a silo that has died is soon sent again.</summary>
    private static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(5);

    private readonly DatabaseAddress? database;
    private readonly GatewayAddress[] gateways;
    private readonly MutualTls? tls;
    private readonly bool insecure;

    /// <exception cref="StudyException">An address or a certificate cannot be used.</exception>
    public ClusterRoute(ChaosOptClientOptions options)
    {
        if (options is { Database: not null, Gateway: not null })
        {
            throw new StudyException(null, "Give either --database or --gateway, not both.");
        }

        database = options.Database is null ? null : DatabaseAddress.Parse(options.Database);
        gateways = options.Gateway is null ? [GatewayAddress.Local] : GatewayAddress.ParseList(options.Gateway);
        tls = MutualTls.Load(
            options.Certificate, options.Key, options.CertificateAuthority, options.CertificatePassword);
        insecure = options.Insecure;
    }

    public ListedGateways Listed { get; } = new(TimeProvider.System);

    /// <summary>What to look at when no silo answers.</summary>
    public string Advice => tls is null
        ? "Is a silo running there? If it uses TLS, give --certificate and --ca."
        : "Is a silo running there, with TLS and the same authority?";

    public void Configure(IClientBuilder client)
    {
        client.Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = "chaosopt");
        client.Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = ResponseTimeout);
        client.Configure<GatewayOptions>(gateway => gateway.GatewayListRefreshPeriod = GatewayList.Refresh);
        client.Services.AddStudyMessages();
        if (tls is not null)
        {
            client.UseTls(tls.Configure);
        }

        if (database is not null)
        {
            client.UseAdoNetClustering((AdoNetClusteringClientOptions options) =>
                (options.Invariant, options.ConnectionString) = ("Npgsql", database.ConnectionString(connections: 0)));
            client.AddOutgoingGrainCallFilter(Listed).AddGatewayCountChangedHandler((_, gateways) =>
            {
                if (gateways.NumberOfConnectedGateways < gateways.PreviousNumberOfConnectedGateways)
                {
                    Listed.Doubt();
                }
            });
        }

        client.Services.Replace(ServiceDescriptor.Singleton<IGatewayListProvider>(services => new GatewayList(
            database is null ? null : ActivatorUtilities.CreateInstance<AdoNetGatewayListProvider>(services),
            gateways,
            loopbackOnly: tls is null && !insecure,
            Listed)));
    }

    /// <summary>The cluster's place, which is safe to show.</summary>
    public override string ToString() =>
        database is null ? $"at {string.Join(", ", gateways.AsEnumerable())}" : $"through the database {database}";
}
