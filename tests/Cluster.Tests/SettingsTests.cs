using System.Net;
using ChaosOpt.Client.Connecting;
using ChaosOpt.Silo.Server;
using CsCheck;
using Npgsql;

namespace ChaosOpt.Cluster.Tests;

/// <summary>These only read settings. Nothing listens, and nothing connects.</summary>
public sealed class SettingsTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Fact]
    public void A_flag_beats_the_environment_which_beats_the_file()
    {
        SiloSettings settings = Read(
            "--silo-port=1 CHAOSOPT_SILO_PORT=2 CHAOSOPT_GATEWAY_PORT=2 CHAOSOPT_HTTP_PORT=",
            "\uFEFF{ // mine\r\n \"ChaosOpt\": { \"SiloPort\": 3, \"GatewayPort\": 3, \"httpPort\": 3, } }");

        Assert.Equal((1, 2, 3), (settings.SiloPort, settings.GatewayPort, settings.HttpPort));
        Assert.Equal((IPAddress.Loopback, IPAddress.Loopback), (settings.Listen, settings.Advertised));
    }

    [Theory]
    [InlineData("--listen=0.0.0.0", "{}", "--insecure")]
    [InlineData("CHAOSOPT_LISTEN=:: CHAOSOPT_INSECURE=false", "{}", "--insecure")]
    [InlineData("", """{ "ChaosOpt": { "Listen": "192.0.2.1" } }""", "--insecure")]
    [InlineData("--advertise=192.0.2.1", "{}", "Set --listen too")]
    [InlineData("--listen=8080", "{}", "--listen: Expected an IP address")]
    [InlineData("CHAOSOPT_HTTP_PORT=65536", "{}", "CHAOSOPT_HTTP_PORT: Expected a number from 0 to 65535")]
    [InlineData("--threads=0", "{}", "--threads: Expected a number from 1")]
    [InlineData("--checkpoint-interval=100d", "{}", "--checkpoint-interval: Expected 0 s to 40 days")]
    [InlineData("--database=", "{}", "--database: The value is empty")]
    [InlineData("--store=here CHAOSOPT_DATABASE=Host=localhost", "{}", "both are set")]
    [InlineData("--certificate=a.pem", "{}", "both --certificate and --ca")]
    [InlineData("", """{ "ChaosOpt": { "SiloPrt": 1 } }""", "ChaosOpt.SiloPrt: There is no such setting. Did you mean")]
    [InlineData("", """{ "ChaosOpt": { "Database": { "Host": "localhost" } } }""", "Expected a single value")]
    [InlineData("", """{ "Database": "Host=localhost", "Logging": { } }""", "belong in a section")]
    [InlineData("", """{ "ChaosOp": { "Threads": 1 } }""", "belong in a section")]
    [InlineData("", "{\n\"ChaosOpt\": { \"Database\": Password=hidden } }", "settings.json:2: This is not valid JSON")]
    public void A_bad_setting_is_named_with_its_source(string given, string file, string message) =>
        Assert.Contains(message, Assert.Throws<StudyException>(() => Read(given, file)).Message);

    [Fact]
    public void Another_address_is_accepted_with_mutual_TLS_or_when_declared_insecure()
    {
        using var authority = new Authority(workspace.Folder, "ca");
        var other = IPAddress.Parse("192.0.2.1");
        var flags = new Dictionary<string, string>
        {
            ["--listen"] = $"{other}",
            ["--certificate"] = authority.Issue("silo"),
            ["--ca"] = authority.Root,
            ["--http-listen"] = "localhost",
        };

        Assert.Equal(other, new SiloSettings(new SettingSources(flags, _ => null)).Advertised);
        string insecure = $"--listen=0.0.0.0 --advertise={other} CHAOSOPT_INSECURE=1 --http-listen=localhost";
        Assert.Equal(other, Read(insecure, "{}").Advertised);
    }

    [Theory]
    [InlineData("Host=db;Port=5;Database=d;Username=u;Password=p@ss/#?1")]
    [InlineData("host=db port=5 dbname=d user=u password=p@ss/#?1")]
    [InlineData("postgres://u:p%40ss%2F%23%3F1@db:5/d?sslmode=verify-full")]
    [InlineData(" postgresql://u:p@ss/#?1@db:5/d\n")]
    [InlineData("postgres://db:5/d?user=u&password=p@ss/#?1")]
    public void A_database_may_be_named_in_any_usual_way(string text)
    {
        var address = DatabaseAddress.Parse(text);
        var read = new NpgsqlConnectionStringBuilder(address.ConnectionString(7));

        Assert.Equal("db:5/d", address.ToString());
        Assert.Equal(("u", "p@ss/#?1", 7), (read.Username, read.Password, read.MaxPoolSize));
    }

    [Theory]
    [InlineData("Host=db", "", SslMode.Prefer)]
    [InlineData("Host=db", "verify-full", SslMode.VerifyFull)]
    [InlineData("postgres://db/d?sslmode=prefer", "require", SslMode.Prefer)]
    [InlineData("Host=db;SslMode=VerifyCA", "nonsense", SslMode.VerifyCA)]
    public void PGSSLMODE_holds_unless_the_address_names_a_mode(string text, string variable, SslMode expected)
    {
        var address = DatabaseAddress.Parse(text, name => name == "PGSSLMODE" ? variable : null);

        Assert.Equal(expected, new NpgsqlConnectionStringBuilder(address.ConnectionString(1)).SslMode);
    }

    [Theory]
    [InlineData("PGSSLMODE")]
    [InlineData("PGCHANNELBINDING")]
    [InlineData("PGGSSENCMODE")]
    public void A_mistyped_mode_is_refused_and_does_not_fall_back_to_a_weaker_one(string variable) => Assert.Equal(
        variable,
        Assert.Throws<StudyException>(() => DatabaseAddress.Parse("Host=db", name => name == variable ? "on" : null))
            .Key);

    [Fact]
    public void Whatever_a_password_holds_none_of_it_is_shown()
    {
        Gen<string> noise = Gen.String[Gen.Char["@:/?#=;&%' ,[]a1"], 0, 3];
        string[] forms =
            ["postgres://u:{0}@db:5/d", "postgres://u:{0}@db/d?sslmode=require", "Host=db;Password={0};Username=u"];
        Gen<string> form = Gen.Int[0, forms.Length - 1].Select(index => forms[index]);
        Gen.Select(form, noise, noise, noise).Sample(
            (text, before, between, after) =>
            {
                string typed = text.Replace("{0}", $"{before}xyzzy{between}xyzzy{after}");
                string shown;
                try
                {
                    shown = DatabaseAddress.Parse(typed).ToString();
                }
                catch (StudyException error)
                {
                    shown = error.ToString();
                }

                Assert.DoesNotContain("xyzzy", shown);
            },
            seed: "0N0XIzNsQ0O2",
            iter: 30_000,
            threads: 1);
    }

    public void Dispose() => workspace.Dispose();

    /// <summary>Reads flags and variables, each written as <c>name=value</c>, and a settings file.</summary>
    private SiloSettings Read(string given, string file)
    {
        workspace.Write("settings.json", file);
        Dictionary<string, string> values = given.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => pair.Split('=', 2))
            .ToDictionary(pair => pair[0], pair => pair[1]);
        values["--config"] = workspace.PathOf("settings.json");
        return new SiloSettings(new SettingSources(values, values.GetValueOrDefault));
    }
}
