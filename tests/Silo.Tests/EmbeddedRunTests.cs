using System.Globalization;
using System.Text.Json;
using ChaosOpt.Client.Operations;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Storage;
using ChaosOpt.Text;
using Microsoft.Data.Sqlite;
using static ChaosOpt.Silo.Tests.Studies;

namespace ChaosOpt.Silo.Tests;

public sealed class EmbeddedRunTests : IDisposable
{
    private static readonly Study Long = Rosenbrock("pso", 300_000);

    private readonly Scratch scratch = new();

    private EmbeddedRunOptions Options => new() { Store = scratch["store"] };

    private string Database => Directory.GetFiles(scratch["store"], "study.db", SearchOption.AllDirectories).Single();

    [Fact]
    public async Task A_log_that_is_asked_for_on_resuming_holds_every_evaluation()
    {
        await InterruptAsync(Long with { Seed = null });

        await using EmbeddedRun run = await EmbeddedRun.StartAsync(
            StudyPlan.Create(Long with { Seed = null }), Options with { Log = scratch["log.csv"] });
        StudyResult result = await run.WaitAsync(null, Token);

        AssertSameAsInProcess(Long with { Seed = run.ResumedFrom!.Seed }, result);
        string[][] rows = [.. File.ReadLines(scratch["log.csv"]).Skip(1).Select(line => line.Split(','))];
        Assert.Equal(Enumerable.Range(1, 300_000).Select(n => $"{n}"), rows.Select(row => row[0]));
        Assert.Equal(result.Best!.Value, rows.Min(row => double.Parse(row[^1], CultureInfo.InvariantCulture)));
    }

    [Theory]
    [InlineData("PRAGMA user_version = 99", "newer ChaosOpt")]
    [InlineData("UPDATE grain_state SET payload = CAST(payload || ' ' AS BLOB)", "damaged")]
    [InlineData("UPDATE grain_state SET payload = CAST(X'434F50540900000000000000' AS BLOB)", "format 9")]
    [InlineData(null, "not a database")]
    public async Task A_damaged_or_newer_store_is_refused_untouched(string? harm, string cause)
    {
        await InterruptAsync(Long with { Stop = new StopRules { Evaluations = long.MaxValue } });
        if (harm is null)
        {
            await File.WriteAllTextAsync(Database, new string('x', 9000), Token);
        }
        else
        {
            using var connection = new SqliteConnection($"Data Source={Database};Pooling=false");
            connection.Open();
            new SqliteCommand(harm, connection).ExecuteNonQuery();
        }

        byte[] before = await File.ReadAllBytesAsync(Database, Token);
        StoreException refusal = await Assert.ThrowsAsync<StoreException>(
            () => EmbeddedRun.StartAsync(
                StudyPlan.Create(Long with { Stop = new StopRules { Evaluations = long.MaxValue } }), Options));

        Assert.Contains(cause, refusal.Message);
        Assert.Equal(before, await File.ReadAllBytesAsync(Database, Token));
    }

    [Fact]
    public async Task A_drawn_seed_gives_the_id_of_a_run_in_process_and_is_never_guessed()
    {
        Study study = Rosenbrock("pso", 3000) with { Seed = null };
        await using (EmbeddedRun run = await EmbeddedRun.StartAsync(StudyPlan.Create(study), Options))
        {
            StudyResult paused = await run.WaitAsync(null, new CancellationToken(canceled: true));
            Assert.Equal(Optimizer.Run(study with { Seed = paused.Seed }, null, Token).Id, paused.Id);
        }

        string folder = Path.GetDirectoryName(Database)!;
        File.Delete(Path.Combine(folder, "result.json"));
        await File.WriteAllTextAsync(Path.Combine(folder, "seed"), "", Token);

        StoreException refusal =
            await Assert.ThrowsAsync<StoreException>(() => EmbeddedRun.StartAsync(StudyPlan.Create(study), Options));
        Assert.Contains("damaged", refusal.Message);
    }

    [Theory]
    [InlineData(true, "study.toml")]
    [InlineData(false, "study.toml")]
    [InlineData(true, null)]
    [InlineData(false, null)]
    public async Task A_stated_tolerance_and_none_are_told_apart(bool wasStated, string? file)
    {
        Study scaled = Long with
        {
            Objective = new FormulaObjective("a + b") { Constraints = ["a*b == 1e-8"] },
            Variables = [Variable.Real("a", 0, 1e-3), Variable.Real("b", 0, 1e-3)],
        };
        Study stated = StudyFile.WithToleranceStated(scaled);
        (Study before, Study after) = wasStated ? (stated, scaled) : (scaled, stated);
        await InterruptAsync(before, file);

        await using EmbeddedRun run =
            await EmbeddedRun.StartAsync(StudyPlan.Create(after), Options with { Source = file, UsesSilo = true });

        // A run that names no file, as those of version 0.1.0, is resumed as it began.
        (Study ran, Study other) = file is null ? (before, after) : (after, before);
        Assert.Equal((file is null, file is not null), (run.KeepsOtherTolerance, run.ReplacesOtherTolerance));
        AssertSameAsInProcess(ran, await run.WaitAsync(null, Token));
        var studies = new StudyOperations(run.Grains, TimeSpan.FromSeconds(5), TimeProvider.System);
        Assert.Equal(run.Id, (await studies.SubmitAsync(ran, null, Token)).Id);
        string twin = (await studies.SubmitAsync(other, null, Token)).Id;
        Assert.NotEqual(run.Id, twin);
        Assert.Equal(twin, (await studies.SubmitAsync(other, null, Token)).Id);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("pso")]
    [InlineData("cultural")]
    public async Task A_silo_goes_on_from_the_checkpoint_of_a_run_that_had_none(string algorithm)
    {
        Study study = Rosenbrock(algorithm, 60_000);
        using var stop = new CancellationTokenSource();
        StudyResult paused;
        await using (EmbeddedRun first = await EmbeddedRun.StartAsync(
            StudyPlan.Create(study), Options with { Clock = new HastyClock(stop, readings: 40) }))
        {
            Assert.NotNull(first.Direct);
            paused = await first.WaitAsync(null, stop.Token);
        }

        await using EmbeddedRun second = await EmbeddedRun.StartAsync(StudyPlan.Create(study), Options);

        Assert.Equal(StudyStatus.Paused, paused.Status);
        Assert.InRange(paused.Evaluations, 1, 59_999);
        Assert.Equal(paused.Evaluations, second.ResumedFrom!.Evaluations);
        StudyResult result = await second.WaitAsync(null, Token);
        AssertSameAsInProcess(study, result);

        // A run that had started over would have lost the hours on that clock.
        Assert.True(result.ElapsedSeconds > 3600);
    }

    [Fact]
    public async Task A_run_without_a_silo_stores_what_the_grains_would()
    {
        var data = FitData.FromColumns(
            ("x", Enumerable.Range(0, 40_000).Select(n => n / 100.0)),
            ("y", Enumerable.Range(0, 40_000).Select(n => n / 7.0)));
        Study study = Rosenbrock("pso", 600) with
        {
            Name = "a \"fit\" <€> \\ 😀",
            Objective = new FitObjective("y ~ a + b*x", data),
            Variables = [Variable.Real("a", -10, 10), Variable.Real("b", -20, 20)],
        };
        var stored = new List<string[]>();
        foreach (bool usesSilo in (bool[])[false, true])
        {
            await using (EmbeddedRun run =
                await EmbeddedRun.StartAsync(StudyPlan.Create(study), Options with { UsesSilo = usesSilo }))
            {
                Assert.Equal(usesSilo, run.Direct is null);
                AssertSameAsInProcess(study, await run.WaitAsync(null, Token));
            }

            await using RunReader reader = await RunReader.OpenAsync(StoredRun.In(Path.GetDirectoryName(Database)!)!);
            StudyResult result = await reader.ReadResultAsync();
            stored.Add(
            [
                (result with { ElapsedSeconds = 0 }).ToJson(),
                await reader.Studies.GetDefinitionAsync(reader.Id, Token),
                JsonSerializer.Serialize(
                    (await reader.Studies.GetSnapshotAsync(reader.Id, Token)).PlotHistory, StateJson.Options),
                (await reader.Studies.ListAsync(StudyStatus.Completed, null, 9, Token)).Studies.Single().Id,
                (await reader.Studies.SubmitAsync(study, null, Token)).Id,
            ]);
        }

        Assert.Equal(stored[1], stored[0]);
    }

    [Fact]
    public async Task A_run_whose_database_cannot_be_made_fails_and_is_not_finished()
    {
        var plan = StudyPlan.Create(Long with { Stop = new StopRules { Evaluations = long.MaxValue } });
        string folder = EmbeddedRun.FolderOf(plan, Options.Store);
        Directory.CreateDirectory(Path.Combine(folder, "study.db"));

        await using (EmbeddedRun run = await EmbeddedRun.StartAsync(plan, Options))
        {
            StudyResult result = await run.WaitAsync(null, Token);
            Assert.Equal((StudyStatus.Failed, StopReason.Error), (result.Status, result.StopReason));
            Assert.Contains("study.db cannot be used", result.Message);
        }

        Assert.False(File.Exists(Path.Combine(folder, "result.json")));
    }

    public void Dispose() => scratch.Dispose();

    private async Task InterruptAsync(Study study, string? file = null)
    {
        await using EmbeddedRun run =
            await EmbeddedRun.StartAsync(StudyPlan.Create(study), Options with { Source = file });
        await run.WaitAsync(null, new CancellationToken(canceled: true));
    }

    /// <summary>An hour passes at each reading, until it stops the run. No timer fires.</summary>
    private sealed class HastyClock(CancellationTokenSource stop, int readings) : TimeProvider
    {
        private long hours;

        public override long GetTimestamp()
        {
            if (++hours == readings)
            {
                stop.Cancel();
            }

            return hours * 3600 * TimestampFrequency;
        }

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
            base.CreateTimer(_ => { }, state, dueTime, period);
    }
}
