using System.Text.Json;
using ChaosOpt.Client.Programs;

namespace ChaosOpt.Cli.Tests.Programs;

public sealed class ProgramRunnerTests : IAsyncDisposable
{
    /// <summary>Answers each line's <c>n</c>, after the script's own <c>$1</c>.</summary>
    private const string Loop = """
        echo $$ >> pids
        while read -r line; do n=${line#*:}; n=${n%\}}; eval "$1"; echo "$n"; done
        echo done > ended
        """;

    /// <summary>Starts a child, an orphan, a child in its own session and an orphan in its own, and hangs.</summary>
    private const string Brood = """
        trap '' TERM
        sleep 600 > /dev/null & echo $! >> pids
        (sleep 600 > /dev/null & echo $! >> pids)
        setsid sleep 600 > /dev/null & echo $! >> pids
        (setsid sleep 600 & echo $! >> pids)
        echo stuck >&2; echo $$ >> pids
        wait
        """;

    private readonly Workspace workspace = new();
    private ProgramRunner? runner;

    public async ValueTask DisposeAsync()
    {
        await (runner?.DisposeAsync() ?? default);
        workspace.Dispose();
    }

    [Fact]
    public async Task A_program_gets_the_point_on_its_input_and_in_its_arguments_with_no_shell()
    {
        const string Point = """{"r":0.1,"n":1000000000000000,"x":[-1E-07,2],"alloy":"a b; $HOME {r}"}""";
        workspace.WriteScript("bin/sim", """cat > input; printf '%s\n' "$@" > arguments; printf 'x\r\n 2.5\r\n\r\n'""");
        runner = new(
            new(["bin/sim", "--r={r}", "{n}", "{x[2]}", "{x}", "x={x}", "{alloy}", "{{r}}", "{print}", ""]),
            workspace.Folder);

        Assert.Equal(2.5, (await CallAsync(Point)).Value);
        Assert.Equal([Point], workspace.LinesOf("input"));
        Assert.Equal(
            ["--r=0.1", "1000000000000000", "2", "-1E-07", "2", "x=-1E-07,2", "a b; $HOME {r}", "{r}", "{print}", ""],
            workspace.LinesOf("arguments"));
    }

    [Theory]
    [InlineData("echo 1; echo 'no licence' >&2; exit 3", "exited with code 3. Its standard error ends:\n  no licence")]
    [InlineData("echo 1; kill -s KILL $$", "ended by signal 9")]
    [InlineData("true", "without printing an answer")]
    [InlineData("echo 1; echo done", "'done' cannot be read")]
    [InlineData("echo diverged >&2; echo NaN", "diverged")]
    [InlineData("head -c 3000000 /dev/zero | tr '\\0' 0", "cannot be read")]
    public async Task A_failed_call_names_its_cause(string script, string cause)
    {
        Use(script);
        Assert.Contains(cause, (await CallAsync()).Failure);
    }

    [Fact]
    public async Task A_program_that_floods_both_pipes_and_never_reads_a_long_point_is_answered()
    {
        Use("head -c 300000000 /dev/zero; yes warning | head -n 100000 >&2; echo; yes 1 | head -n 100000; printf 7");
        long before = GC.GetTotalAllocatedBytes();

        Answer answer = await CallAsync(JsonSerializer.Serialize(new { x = Enumerable.Repeat(0.123456789, 50_000) }));

        Assert.Equal(7, answer.Value);
        Assert.InRange(GC.GetTotalAllocatedBytes() - before, 0, 200_000_000);
    }

    [Fact]
    public async Task Programs_that_end_before_their_point_is_written_never_hang_a_call()
    {
        Use("echo 1");
        Task calls = Parallel.ForAsync(
            0, 1000, new ParallelOptions { MaxDegreeOfParallelism = 8 },
            async (_, _) => Assert.Equal(1, (await CallAsync()).Value));

        await calls.WaitAsync(TimeSpan.FromMinutes(2), TestContext.Current.CancellationToken);
    }

    [Fact]
    public async Task What_a_program_leaves_running_neither_holds_up_its_answer_nor_outlives_it()
    {
        Use("sleep 600 & echo $! >> pids; echo 4");

        Assert.Equal(4, (await CallAsync()).Value);
        Assert.Empty(workspace.Survivors());
    }

    [Fact]
    public async Task A_time_out_ends_the_whole_tree()
    {
        Use(Brood, timeout: 2);

        Assert.Equal("The program timed out after 2s. Its standard error ends:\n  stuck", (await CallAsync()).Failure);
        Assert.Equal(5, workspace.LinesOf("pids").Length);
        Assert.Empty(workspace.Survivors());
    }

    [Fact]
    public async Task A_cancelled_call_is_no_failure_and_its_program_may_clean_up()
    {
        Use("trap 'echo yes > cleaned; exit 1' TERM; sleep 600 & echo $! >> pids; wait");
        using var stop = new CancellationTokenSource();
        Task<Answer> call = runner!.CallAsync(JsonSerializer.Deserialize<Point>("""{"n":1}""")!, stop.Token);
        await Scripts.WaitUntilAsync(() => workspace.LinesOf("pids").Length == 1);
        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
        Assert.Empty(workspace.Survivors());
        Assert.Equal(["yes"], workspace.LinesOf("cleaned"));
    }

    [Theory]
    [InlineData("[ $n = 2 ] && { echo NaN; continue; }", 1)]
    [InlineData("[ $n = 2 ] && exit 1", 2)]
    [InlineData("[ $n = 2 ] && sleep 600", 2)]
    [InlineData("[ $n = 2 ] && echo warming up", 2)]
    public async Task A_persistent_program_stays_in_step_through_a_failure(string mishap, int lives)
    {
        Use(Loop, timeout: 2, persistent: true, mishap);

        Assert.Equal([1, double.NaN, 3, 4], await ValuesAsync(4));
        await runner!.DisposeAsync();
        runner = null;
        Assert.Equal(lives, workspace.LinesOf("pids").Length);
        Assert.Empty(workspace.Survivors());
        Assert.Equal(["done"], workspace.LinesOf("ended"));
    }

    [Fact]
    public async Task A_persistent_program_may_leave_after_any_answer()
    {
        Use(Loop, timeout: 60, persistent: true, "[ $n = 2 ] && { echo 2; sleep 0.2; exit; }");
        Assert.Equal([1, 2, 3, 4], await ValuesAsync(4));
    }

    [Fact]
    public async Task A_persistent_program_that_answers_twice_is_never_believed()
    {
        Use(Loop, timeout: 60, persistent: true, "printf '9\\n9\\n'");
        Assert.Contains("answers with one line", (await CallAsync()).Failure);
    }

    [Fact]
    public async Task Calls_side_by_side_each_get_their_own_answer()
    {
        Use(Loop, timeout: 60, persistent: true, "sleep 0.0$((n % 3))");
        double[] values = new double[60];

        await Parallel.ForAsync(
            0, values.Length, new ParallelOptions { MaxDegreeOfParallelism = 6 },
            async (n, _) => values[n] = (await CallAsync($$"""{"n":{{n}}}""")).Value);

        Assert.Equal(Enumerable.Range(0, values.Length).Select(n => (double)n), values);
        Assert.InRange(workspace.LinesOf("pids").Length, 2, 6);
    }

    [Theory]
    [InlineData("no-such-simulator", "", "was not found on the PATH or in")]
    [InlineData("./plain", "", "chmod +x")]
    [InlineData("./sim", "#!/bin/sh\r\necho 1\r\n", "Windows line ending")]
    [InlineData("./sim", "echo 1\n", "needs a first line")]
    public async Task A_program_that_cannot_start_is_no_failed_evaluation(string name, string text, string cause)
    {
        workspace.WriteScript("sim", "");
        workspace.Write("sim", text);
        workspace.Write("plain", "#!/bin/sh\necho 1\n");
        runner = new(new([name]), workspace.Folder);

        Assert.Contains(cause, (await Assert.ThrowsAsync<ProgramException>(() => CallAsync())).Message);
    }

    private void Use(string script, double timeout = 120, bool persistent = false, string argument = "")
    {
        workspace.WriteScript("sim", script);
        runner = new(
            new(["./sim", argument]) { Timeout = TimeSpan.FromSeconds(timeout), Persistent = persistent },
            workspace.Folder);
    }

    private Task<Answer> CallAsync(string point = """{"n":1}""") =>
        runner!.CallAsync(JsonSerializer.Deserialize<Point>(point)!, TestContext.Current.CancellationToken);

    private async Task<List<double>> ValuesAsync(int count)
    {
        List<double> values = [];
        while (values.Count < count)
        {
            values.Add((await CallAsync($$"""{"n":{{values.Count + 1}}}""")).Value);
        }

        return values;
    }
}
