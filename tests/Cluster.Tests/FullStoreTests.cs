using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ChaosOpt.Client;
using Microsoft.Data.Sqlite;

namespace ChaosOpt.Cluster.Tests;

/// <summary>A store that answers, and takes no more writes.</summary>
public sealed class FullStoreTests(PostgreSqlServer server)
{
    private const string Cause = "database or disk is full";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_lone_silo_tells_everyone_what_is_wrong_and_since_when_and_then_goes_on()
    {
        using var workspace = new Workspace();
        await using Collector collector = await Collector.StartAsync();
        using SiloProcess silo = await SiloProcess.StartAsync(
            workspace.Folder,
            [],
            ("OTEL_EXPORTER_OTLP_METRICS_ENDPOINT", $"{collector.Url}/v1/metrics"),
            ("OTEL_METRIC_EXPORT_INTERVAL", "500"));
        await using var client = new ChaosOptClient(new ChaosOptClientOptions { Gateway = silo.Gateway });
        var study = new Study
        {
            Seed = 1,
            Variables = [Variable.Real("x", 0, 1)],
            Objective = new CommandObjective(["echo", "1"]),
            Stop = new StopRules { Evaluations = 3 },
        };
        string id = (await client.SubmitAsync(study, Token)).Id;

        DateTimeOffset full = DateTimeOffset.UtcNow;
        Run($"CREATE TRIGGER no_room BEFORE INSERT ON grain_state BEGIN SELECT RAISE(ABORT, '{Cause}'); END");
        using CliProcess worker = workspace.Start("work", id, "--gateway", silo.Gateway, "--", "echo", "1");
        await worker.WaitUntilAsync(() => worker.Error.Contains(Cause, StringComparison.Ordinal));

        Assert.Matches($@"Waiting since 20[-\d :]+\. The store fails: .*{Cause}", worker.Error);
        StudyState state = await client.GetStatusAsync(id, Token);
        Assert.Equal(StudyStatus.Running, state.Result.Status);
        Assert.InRange(state.FaultSince!.Value, full.AddSeconds(-1), DateTimeOffset.UtcNow);
        string status = (await workspace.RunAsync("status", id, "--gateway", silo.Gateway)).Expect(0).Output;
        Assert.Matches($@"^{id}: waiting\s+fault +Waiting since .*{Cause}", status);
        JsonNode shown = JsonNode.Parse(await silo.GetAsync($"api/v1/studies/{id}/view"))!["state"]!;
        Assert.Equal((state.Fault, state.FaultSince), ((string?)shown["fault"], (DateTimeOffset?)shown["faultSince"]));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await silo.HealthAsync("ready"));
        Assert.Equal("Unhealthy", await silo.GetAsync("health/ready"));
        Assert.Equal(
            $"Unhealthy\nThe store has failed since {state.FaultSince.Value.UtcDateTime:s}Z.",
            await silo.GetAsync("health/ready?verbose"));
        await silo.Process.WaitUntilAsync(() => LastOutage(collector) > 2);

        Run("DROP TRIGGER no_room");

        (await worker.EndAsync()).Expect(0);
        state = await client.GetStatusAsync(id, Token);
        Assert.Equal((StudyStatus.Completed, 3, null), (state.Result.Status, state.Result.Evaluations, state.Fault));
        await Eventually.UntilAsync(() => silo.HealthAsync("ready"), code => code == HttpStatusCode.OK);
        await silo.Process.WaitUntilAsync(() => LastOutage(collector) == 0 && silo.Log.Contains("works again"));

        void Run(string sql)
        {
            string path = workspace.PathOf(".chaosopt/silo.db");
            using var connection = new SqliteConnection($"Data Source={path};Pooling=false");
            connection.Open();
            using var command = new SqliteCommand(sql, connection);
            command.ExecuteNonQuery();
        }
    }

    [Fact]
    public async Task An_idle_silo_is_not_ready_while_its_database_is_read_only()
    {
        using SiloCluster cluster = await SiloCluster.CreateAsync(server);
        SiloProcess silo = await cluster.AddAsync();

        // As a provider leaves a database that has outgrown its disk.
        await PostgreSqlServer.QueryAsync(cluster.Database, """
            DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET default_transaction_read_only = on', current_database());
            END $$; COMMIT;
            SELECT pg_terminate_backend(pid) FROM pg_stat_activity
            WHERE datname = current_database() AND application_name = 'chaosopt'
            """);
        await Eventually.UntilAsync(() => silo.HealthAsync("ready"), code => code != HttpStatusCode.OK);
        await using var client = new ChaosOptClient(
            new ChaosOptClientOptions { Gateway = silo.Gateway, OutageTimeout = TimeSpan.FromSeconds(2) });

        ClusterException refusal =
            await Assert.ThrowsAsync<ClusterException>(() => client.SubmitAsync(Oracle.Study, Token));
        Assert.Matches(@"The store fails: .* read-only transaction\. It has done so since 20\S+Z", refusal.Message);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await silo.HealthAsync("ready"));
    }

    /// <summary>In OTLP a gauge's point is three tagged numbers of eight bytes: two times, and the value.</summary>
    private static double LastOutage(Collector collector)
    {
        string text = collector["/v1/metrics"];
        int name = text.LastIndexOf("chaosopt.store.outage", StringComparison.Ordinal);
        Match value = Regex.Match(
            text[Math.Max(name, 0)..], @"(?s)\x19.{8}\x21(?<1>.{8})|\x21(?<1>.{8})\x11.{8}\x19");
        return name < 0 ? double.NaN : BitConverter.ToDouble(Encoding.Latin1.GetBytes(value.Groups[1].Value));
    }
}
