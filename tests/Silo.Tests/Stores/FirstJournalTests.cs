using System.Globalization;
using System.IO.Compression;
using ChaosOpt.Client.Operations;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Grains.Studies;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Storage;
using ChaosOpt.Silo.Tests.Trials;
using Microsoft.Data.Sqlite;
using static ChaosOpt.Silo.Tests.Studies;

namespace ChaosOpt.Silo.Tests.Stores;

/// <summary>
/// Version 0.1.0 stored answers without their points. The archive holds two runs of its command with <c>auto</c>, each
/// killed in the 51st of 90 calls, and the calls that their program noted. Their checkpoints are at 37 and 31 calls.
/// </summary>
public sealed class FirstJournalTests : IDisposable
{
    private const int Paid = 50, Budget = 90;

    private readonly Scratch scratch = new();

    public FirstJournalTests()
    {
        using Stream archive = typeof(KeptStore).Assembly.GetManifestResourceStream("0.1.0-programs.zip")!;
        ZipFile.ExtractToDirectory(archive, scratch.Root);
    }

    [Theory]
    [InlineData("free")]
    [InlineData("limited")]
    public async Task The_same_study_finishes_within_its_budget_and_a_replay_recovers_points(string name)
    {
        await using EmbeddedRun run = await EmbeddedRun.StartAsync(PlanOf(name), new() { Store = scratch["store"] });

        StudyResult result = await AssertFinishesAsync(name, run.Grains, run.Id);

        // The best point is stored apart, so a replay must find others.
        Assert.InRange(result.TrialsWithoutPoint, 0, Paid - 2);
        TestContext.Current.TestOutputHelper!.WriteLine($"{result.TrialsWithoutPoint} points were not recovered.");
    }

    /// <summary>Another seed stands for a later version, whose search proposes other points.</summary>
    [Theory]
    [InlineData("free", true)]
    [InlineData("free", false)]
    [InlineData("limited", false)]
    public async Task Answers_that_the_search_no_longer_asks_for_still_count(string name, bool keepsCheckpoint)
    {
        string database = RunOf(name).Database;
        Change<StoredDefinition>(database, "definition", old => old with
        {
            Definition = old.Definition.Replace("\"seed\":1", "\"seed\":2", StringComparison.Ordinal),
        });
        Change<StudyRecord>(database, "study", old => keepsCheckpoint ? old : old with { Checkpoint = null });
        using var store = new SqliteStore(database);
        await using EmbeddedSilo silo = await EmbeddedSilo.StartAsync(store, new() { WorkersSurvive = false });

        StudyResult result = await AssertFinishesAsync(name, silo.Grains, StudyId.Of(PlanOf(name).Study));

        Assert.InRange(result.TrialsWithoutPoint, 10, Paid);
    }

    [Fact]
    public async Task Its_answers_can_be_read_and_continued_from_without_a_change_to_its_store()
    {
        StoredRun old = RunOf("free");
        await using (RunReader reader = await RunReader.OpenAsync(old))
        {
            Assert.Equal(Calls("free").Values, (await reader.Studies.TableAsync(reader.Id)).Select(row => row.Value));
            Assert.Equal(Paid, (await reader.ReadResultAsync()).Evaluations);
        }

        var plan = StudyPlan.Create(PlanOf("free").Study with { Search = new() { Algorithm = "de" } });
        await using EmbeddedRun run =
            await EmbeddedRun.StartAsync(plan, new() { Store = scratch["store"], Parent = old });

        await AssertFinishesAsync("free", run.Grains, run.Id);
        using var connection = new SqliteConnection($"Data Source={old.Database};Pooling=false");
        connection.Open();
        Assert.Equal(1L, new SqliteCommand("PRAGMA user_version", connection).ExecuteScalar());
    }

    public void Dispose() => scratch.Dispose();

    private static void Change<T>(string database, string record, Func<T, T> change)
        where T : class
    {
        var serializer = new RecordSerializer();
        var stored = new BinaryData(KeptStore.Rows(database).Single(row => row.Record == record).Payload);
        var slot = new Slot<T> { Value = change(serializer.Deserialize<Slot<T>>(stored).Value!) };
        using var connection = new SqliteConnection($"Data Source={database};Pooling=false");
        connection.Open();
        using var update = new SqliteCommand("UPDATE grain_state SET payload = @new WHERE record = @name", connection);
        update.Parameters.AddWithValue("@new", serializer.Serialize(slot).ToArray());
        update.Parameters.AddWithValue("@name", record);
        update.ExecuteNonQuery();
    }

    private static (double X, double Y, double Z) Of(Point point) => (point["x"], point["y"], point["z"]);

    private static Answer Valley(Point point) => Math.Pow(point["x"] - 1, 2)
        + (10 * Math.Pow(point["y"] - (point["x"] * point["x"]), 2)) + Math.Pow(point["z"] - point["y"], 4);

    private async Task<StudyResult> AssertFinishesAsync(string name, IGrainFactory grains, string id)
    {
        var client = new StudyOperations(grains, TimeSpan.Zero, TimeProvider.System);
        OrderedDictionary<(double X, double Y, double Z), double?> calls = Calls(name);

        List<Trial> asked = await client.AnswerAsync(id, Valley);

        Assert.Equal(Budget - Paid, asked.Count);
        Assert.All(asked, trial => Assert.True(calls.TryAdd(Of(trial.Point), Valley(trial.Point).Value)));
        Assert.All(asked, trial => Assert.True(name == "free" || trial.Point["x"] + trial.Point["y"] <= 1));
        StudyResult result = await client.WaitForResultAsync(id, Token);
        List<TrialRecord> table = await client.TableAsync(id);
        Assert.Equal((StudyStatus.Completed, Budget), (result.Status, result.Evaluations));
        Assert.Equal(calls.Values.Order(), table.Select(row => row.Value).Order());
        TrialRecord[] whole = [.. table.Where(row => row.Variables is not null)];
        Assert.All(whole, row => Assert.Equal(calls[Of(row.Variables!)], row.Value));
        Assert.Equal(Budget - whole.Length, result.TrialsWithoutPoint);
        Assert.Equal(calls[Of(result.Best!.Variables)], result.Best.Value);
        Assert.InRange(result.Best.Value, 0, whole.Where(row => row.Feasible).Min(row => row.Value!.Value));
        return result;
    }

    private StudyPlan PlanOf(string name) => StudyPlan.Create(StudyFile.Load(scratch[$"{name}.toml"]));

    private StoredRun RunOf(string name) => StoredRun.Latest(scratch["store"], scratch[$"{name}.toml"], () => name)!;

    private OrderedDictionary<(double X, double Y, double Z), double?> Calls(string name) => new(
        from line in File.ReadLines(scratch[$"{name}.calls"])
        let cells = Array.ConvertAll(line.Split(' '), cell => double.Parse(cell, CultureInfo.InvariantCulture))
        select KeyValuePair.Create((cells[0], cells[1], cells[2]), (double?)cells[3]));
}
