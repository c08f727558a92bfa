using System.Globalization;
using System.Text.RegularExpressions;

namespace ChaosOpt.Cli.Tests;

public sealed class ResumeTests(ResumeTests.UnbrokenRun unbroken) : IClassFixture<ResumeTests.UnbrokenRun>, IDisposable
{
    // A costly formula gives a run that is long enough to interrupt, and a log that is still small.
    private const string SlowStudy = """
        seed = 5
        objective.formula = "sum(i, 1, 8000, cos(x*i/8000 + y)^2/i) + (x - 1)^2 + (y + 2)^2"
        variables = { x = [-5, 5], y = [-5, 5] }
        search.islands = 3
        stop.evaluations = 60_000
        """;

    private static readonly string[] Command = ["run", "slow.toml", "--json", "--log", "log.csv", "--threads", "1"];

    private readonly Workspace workspace = WithSlowStudy();

    private long LogLength => new FileInfo(workspace.PathOf("log.csv")) is { Exists: true } log ? log.Length : 0;

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task After_a_kill_the_same_command_goes_on_from_a_checkpoint()
    {
        using (CliProcess killed = await StartAndWaitForWorkAsync())
        {
            // Frozen for longer than the time between checkpoints, it takes one however fast the machine is.
            killed.Signal("STOP");
            await Task.Delay(TimeSpan.FromSeconds(1.2), TestContext.Current.CancellationToken);
            killed.Signal("CONT");
            await killed.WaitUntilAsync(() => LogLength > unbroken.Log.Length / 2);
        }

        Assert.InRange(await ResumeAsync(), 1, 59_999);
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public async Task An_interruption_prints_the_best_so_far_and_the_same_command_goes_on(string signal)
    {
        Outcome interrupted = await InterruptAsync(signal);

        Assert.Equal(("paused", "interrupted"), ($"{interrupted.Json["status"]}", $"{interrupted.Json["stopReason"]}"));
        Assert.True((double)interrupted.Json["best"]!["value"]! >= (double)unbroken.Outcome.Json["best"]!["value"]!);
        Assert.InRange(await ResumeAsync(), 1, (long)interrupted.Json["evaluations"]!);
    }

    [Fact]
    public async Task An_edited_study_starts_anew_and_leaves_the_interrupted_one_to_resume()
    {
        await InterruptAsync("INT");
        string edited = Regex.Replace(SlowStudy, @"sum\(.*?/i\)", "7");
        workspace.Write("slow.toml", edited);

        Outcome outcome = (await workspace.RunAsync("run", "slow.toml", "--json")).Expect(0);

        Assert.Contains("Starting anew", outcome.Error);
        Assert.Equal(7, (double)outcome.Json["best"]!["value"]!, 1e-6);
        workspace.Write("slow.toml", $"# Only a comment differs.\n{SlowStudy}");
        Assert.InRange(await ResumeAsync(), 1, 59_999);
    }

    [Fact]
    public async Task Fresh_starts_over_and_so_does_a_finished_study()
    {
        await InterruptAsync("INT");

        foreach (string[] command in new[] { [.. Command, "--fresh"], Command })
        {
            File.Delete(workspace.PathOf("log.csv"));
            Outcome outcome = await workspace.RunAsync(command);

            Assert.DoesNotContain("Resuming", outcome.Error);
            AssertUnbroken(outcome);
        }
    }

    [Fact]
    public async Task While_a_study_runs_another_works_and_the_same_one_is_refused()
    {
        using CliProcess first = await StartAndWaitForWorkAsync();
        first.Signal("STOP");

        Outcome same = await workspace.RunAsync(Command);
        Outcome other = await workspace.RunAsync("run", Workspace.Example("parking.toml"), "--json", "--seed", "2");
        first.Signal("CONT");

        Assert.StartsWith("error: The same study is already running", same.Expect(2).Error);
        Assert.Equal(47.577943, (double)other.Expect(0).Json["best"]!["value"]!, 1e-6);
        AssertUnbroken(await first.EndAsync());
    }

    private static Workspace WithSlowStudy()
    {
        var created = new Workspace();
        created.Write("slow.toml", SlowStudy);
        return created;
    }

    private async Task<CliProcess> StartAndWaitForWorkAsync()
    {
        CliProcess process = workspace.Start(Command);
        try
        {
            await process.WaitUntilAsync(() => LogLength > unbroken.Log.Length / 20);
            return process;
        }
        catch
        {
            process.Dispose();
            throw;
        }
    }

    private async Task<Outcome> InterruptAsync(string signal)
    {
        using CliProcess process = await StartAndWaitForWorkAsync();
        process.Signal(signal);
        return (await process.EndAsync()).Expect(130);
    }

    /// <summary>Runs the same command to its end, and gives the evaluations after which it said it went on.</summary>
    private async Task<long> ResumeAsync()
    {
        Outcome outcome = await workspace.RunAsync(Command);
        AssertUnbroken(outcome);
        Match note = Regex.Match(outcome.Error, @"^Resuming the interrupted run after ([\d,]+) evaluations");
        Assert.True(note.Success, outcome.Error);
        return long.Parse(note.Groups[1].Value, NumberStyles.AllowThousands, CultureInfo.InvariantCulture);
    }

    private void AssertUnbroken(Outcome outcome)
    {
        Assert.Equal(unbroken.Outcome.Answer, outcome.Expect(0).Answer);
        Assert.Equal(unbroken.Log, File.ReadAllText(workspace.PathOf("log.csv")));
    }

    /// <summary>The result and the log of the slow study when nothing disturbs it.</summary>
    public sealed class UnbrokenRun : IAsyncLifetime
    {
        internal Outcome Outcome { get; private set; } = null!;

        internal string Log { get; private set; } = "";

        public async ValueTask InitializeAsync()
        {
            using Workspace workspace = WithSlowStudy();
            Outcome = (await workspace.RunAsync(Command)).Expect(0);
            Log = await File.ReadAllTextAsync(workspace.PathOf("log.csv"));
            Assert.Equal(1 + 60_000, Log.Count(character => character == '\n'));
        }

        public ValueTask DisposeAsync() => default;
    }
}
