using ChaosOpt.Client;
using ChaosOpt.Client.Connecting;
using ChaosOpt.Grains.Interfaces;
using Orleans.Connections.Security;

namespace ChaosOpt.Cluster.Tests;

public sealed class TlsTests(PostgreSqlServer server)
{
    private const string KeyPassword = "qu0kka-Harpsichord";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Only_the_authoritys_clients_get_in_and_the_fullest_log_holds_no_password()
    {
        using SiloCluster cluster = await SiloCluster.CreateAsync(server);
        using var ours = new Authority(cluster.Workspace.Folder, "ours");
        using var foreign = new Authority(cluster.Workspace.Folder, "foreign");
        cluster.Environment.Add((MutualTls.PasswordVariable, KeyPassword));
        await Task.WhenAll(
            cluster.AddAsync("--certificate", ours.Issue("a", KeyPassword), "--ca", ours.Root, "--log-level", "trace"),
            cluster.AddAsync("--certificate", ours.Issue("b"), "--ca", ours.Root));
        SiloProcess silo = cluster.Silos[0];
        MutualTls friend = MutualTls.Load(ours.Issue("friend"), null, ours.Root)!;

        // Each of these trusts the silo, so it is the silo that refuses.
        Action<TlsOptions>?[] strangers =
        [
            null,
            tls =>
            {
                friend.Configure(tls);
                (tls.LocalCertificate, tls.ClientCertificateMode) = (null, RemoteCertificateMode.NoCertificate);
            },
            MutualTls.Load(foreign.Issue("stranger"), null, ours.Root)!.Configure,
        ];
        foreach (Action<TlsOptions>? stranger in strangers)
        {
            await Assert.ThrowsAnyAsync<OrleansException>(() => BareClient.UseAsync(silo, stranger, AskAsync));
        }

        await BareClient.UseAsync(silo, friend.Configure, AskAsync);

        // Nor does a client talk to a silo of another authority.
        MutualTls wary = MutualTls.Load(ours.Issue("wary"), null, foreign.Root)!;
        await Assert.ThrowsAnyAsync<OrleansException>(() => BareClient.UseAsync(silo, wary.Configure, AskAsync));

        await using var client = new ChaosOptClient(new ChaosOptClientOptions
        {
            Database = cluster.Database,
            Certificate = ours.Issue("client"),
            CertificateAuthority = ours.Root,
            ConnectTimeout = TimeSpan.FromMinutes(1),
        });

        // The definition is larger than any buffer on its way to the coordinator, and from there to the other silo.
        Study large = Oracle.Endless with
        {
            Objective = new FormulaObjective($"x{new string(' ', 1_900_000)}* x"),
            Variables = [Variable.Real("x", -1, 1)],
        };
        string id = (await client.SubmitAsync(large, Token)).Id;
        await Eventually.UntilAsync(
            () => client.GetStatusAsync(id, Token),
            state => state.Placement!.Islands.OfType<string>().Distinct().Count() == 2);
        await client.CancelAsync(id, Token);

        Assert.Contains(" trace Orleans.", cluster.Logs);
        Assert.DoesNotContain(PostgreSqlServer.Password, cluster.Logs);
        Assert.DoesNotContain(KeyPassword, cluster.Logs);
    }

    [Fact]
    public async Task A_silo_with_no_certificate_or_a_foreign_one_cannot_join()
    {
        using SiloCluster cluster = await SiloCluster.CreateAsync(server);
        using var ours = new Authority(cluster.Workspace.Folder, "ours");
        using var foreign = new Authority(cluster.Workspace.Folder, "foreign", "CN=foreign");
        cluster.Workspace.Write("both.pem", File.ReadAllText(ours.Root) + "\n" + File.ReadAllText(foreign.Root));
        SiloProcess member = await cluster.AddAsync("--certificate", ours.Issue("a"), "--ca", ours.Root);

        await Task.WhenAll(JoinAsync(), JoinAsync("--certificate", foreign.Issue("b"), "--ca", "both.pem"));

        Assert.Equal([member.Address], await cluster.MembersAsync());

        async Task JoinAsync(params string[] tls)
        {
            using CliProcess silo =
                SiloProcess.Launch(cluster.Workspace.Folder, ["--database", cluster.Database, .. tls]);
            Assert.Contains("error: The silo could not join its cluster", (await silo.EndAsync()).Expect(1).Error);
        }
    }

    private static async Task AskAsync(IGrainFactory grains) =>
        Assert.Null((await grains.Study("none").WaitAsync(TimeSpan.Zero)).Result);
}
