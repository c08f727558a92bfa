using System.Globalization;
using System.Text.RegularExpressions;

namespace ChaosOpt.Cli.Tests;

/// <summary>Each start of a silo costs seconds, so a test follows one run through several events.</summary>
public sealed class ResumeTests(ResumeTests.UnbrokenRun unbroken) : IClassFixture<ResumeTests.UnbrokenRun>, IDisposable
{
    // A costly formula gives a run that is long enough to interrupt, and a log that is still small.
    private const string SlowStudy = """
        seed = 5
        objective.formula = "sum(i, 1, 4000, cos(x*i/4000 + y)^2/i) + (x - 1)^2 + (y + 2)^2"
        variables = { x = [-5, 5], y = [-5, 5] }
        search.islands = 3
        stop.evaluations = 60_000
        """;

    private static readonly string[] Command = ["run", "slow.toml", "--json", "--log", "log.csv", "--threads", "1"];

    private readonly Workspace workspace = WithSlowStudy();

    private long LogLength => new FileInfo(workspace.PathOf("log.csv")) is { Exists: true } log ? log.Length : 0;

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_finished_study_runs_anew_and_after_a_kill_goes_on_from_a_checkpoint()
    {
        Directory.Move(unbroken.Workspace.PathOf(".chaosopt"), workspace.PathOf(".chaosopt"));
        using (CliProcess killed = await StartAndWaitForLogAsync(0.05))
        {
            // Frozen for longer than the time between checkpoints, it takes one however fast the machine is.
            killed.Signal("STOP");
            await Task.Delay(TimeSpan.FromSeconds(1.2), TestContext.Current.CancellationToken);
            killed.Signal("CONT");
            await killed.WaitUntilAsync(() => LogLength > unbroken.Log.Length / 2);
            Assert.DoesNotContain("Resuming", killed.Error);
        }

        Outcome resumed = await workspace.RunAsync(Command);

        AssertUnbroken(resumed);
        Assert.InRange(ResumedAfter(resumed), 1, 59_999);
    }

    [Fact]
    public async Task Interruptions_print_the_best_so_far_and_the_run_goes_on_whatever_edits_came_between()
    {
        Outcome first = await InterruptAsync("INT", 0.05);
        workspace.Write("slow.toml", Regex.Replace(SlowStudy, @"sum\(.*?/i\)", "7"));
        Outcome edited = (await workspace.RunAsync("run", "slow.toml", "--json")).Expect(0);
        workspace.Write("slow.toml", $"# Only a comment differs.\n{SlowStudy}");
        Outcome second = await InterruptAsync("TERM", ((double)LogLength / unbroken.Log.Length) + 0.05);
        Outcome last = await workspace.RunAsync(Command);

        Assert.Contains("Starting over", edited.Error);
        Assert.Equal(7, (double)edited.Json["best"]!["value"]!, 1e-6);
        Assert.InRange(ResumedAfter(second), 1, (long)first.Json["evaluations"]!);
        Assert.InRange(ResumedAfter(last), ResumedAfter(second) + 1, (long)second.Json["evaluations"]!);
        AssertUnbroken(last);
    }

    [Fact]
    public async Task Fresh_starts_over_and_meanwhile_another_study_works_and_the_same_one_is_refused()
    {
        await InterruptAsync("INT", 0.05);
        File.Delete(workspace.PathOf("log.csv"));
        using CliProcess first = await StartAndWaitForLogAsync(0.05, "--fresh");
        first.Signal("STOP");

        Outcome same = await workspace.RunAsync(Command);
        Outcome other = await workspace.RunAsync("run", Workspace.Example("parking.toml"), "--json", "--seed", "2");
        first.Signal("CONT");

        Assert.StartsWith("error: The same study is already running", same.Expect(2).Error);
        Assert.Equal(47.577943, (double)other.Expect(0).Json["best"]!["value"]!, 1e-6);
        AssertUnbroken(await first.EndAsync());
        Assert.DoesNotContain("Resuming", first.Error);
    }

    private static Workspace WithSlowStudy()
    {
        var created = new Workspace();
        created.Write("slow.toml", SlowStudy);
        return created;
    }

    /// <summary>The evaluations after which a run said that it went on.</summary>
    private static long ResumedAfter(Outcome outcome)
    {
        Match note = Regex.Match(outcome.Error, @"^Resuming the interrupted run after ([\d,]+) evaluations");
        Assert.True(note.Success, outcome.Error);
        return long.Parse(note.Groups[1].Value, NumberStyles.AllowThousands, CultureInfo.InvariantCulture);
    }

    /// <summary>Starts the study, and waits until its log has that share of its full length.</summary>
    private async Task<CliProcess> StartAndWaitForLogAsync(double share, params string[] more)
    {
        CliProcess process = workspace.Start([.. Command, .. more]);
        try
        {
            await process.WaitUntilAsync(() => LogLength > share * unbroken.Log.Length);
            return process;
        }
        catch
        {
            process.Dispose();
            throw;
        }
    }

    private async Task<Outcome> InterruptAsync(string signal, double share)
    {
        using CliProcess process = await StartAndWaitForLogAsync(share);
        process.Signal(signal);
        Outcome outcome = (await process.EndAsync()).Expect(130);

        Assert.Equal(("paused", "interrupted"), ($"{outcome.Json["status"]}", $"{outcome.Json["stopReason"]}"));
        Assert.True((double)outcome.Json["best"]!["value"]! >= (double)unbroken.Outcome.Json["best"]!["value"]!);
        return outcome;
    }

    private void AssertUnbroken(Outcome outcome)
    {
        Assert.Equal(unbroken.Outcome.Answer, outcome.Expect(0).Answer);
        Assert.Equal(unbroken.Log, File.ReadAllText(workspace.PathOf("log.csv")));
    }

    /// <summary>The result, the log and the store of the slow study when nothing disturbs it.</summary>
    public sealed class UnbrokenRun : IAsyncLifetime
    {
        internal Workspace Workspace { get; } = WithSlowStudy();

        internal Outcome Outcome { get; private set; } = null!;

        internal string Log { get; private set; } = "";

        public async ValueTask InitializeAsync()
        {
            Outcome = (await Workspace.RunAsync(Command)).Expect(0);
            Log = await File.ReadAllTextAsync(Workspace.PathOf("log.csv"));
            Assert.Equal(1 + 60_000, Log.Count(character => character == '\n'));
        }

        public ValueTask DisposeAsync()
        {
            Workspace.Dispose();
            return default;
        }
    }
}
