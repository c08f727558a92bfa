using System.Collections.Concurrent;
using System.Text;
using ChaosOpt.Client.Programs;
using ChaosOpt.Problems;
using ChaosOpt.Rounds;

namespace ChaosOpt.Cli.Tests.Programs;

/// <summary>Programs that use files, called as a worker calls them.</summary>
public sealed class CallFolderTests : IDisposable
{
    private const string ReadValue = "read.value = { file = 'out', after = 'F' }";

    private readonly Workspace workspace = new();
    private readonly ConcurrentQueue<string> notes = new();
    private Problem? problem;

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("utf-8", "\uFEFF")]
    [InlineData("latin1", "")]
    [InlineData("utf-16", "\uFEFF")]
    [InlineData("utf-16BE", "")]
    public async Task A_template_keeps_its_bytes_and_an_output_is_read_in_any_encoding(string name, string mark)
    {
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(
            workspace.PathOf("deck"), encoding.GetBytes($"{mark}{{n}} {{a}} µ\r\nGröße {{n:5.1f}}\r{{alloy}}"));
        await using ProgramRunner runner =
            Use("cp deck out", "templates = 'deck'\nread.value = { file = 'out', after = 'Größe' }");

        Answer answer = await CallAsync(runner, 3);

        Assert.Equal(3, answer.Value);
        Assert.Equal(
            encoding.GetBytes($"{mark}3 {{a}} µ\r\nGröße   3.0\ré"), File.ReadAllBytes($"{answer.Folder}/deck"));
    }

    [Fact]
    public async Task Copies_keep_their_paths_and_rights_and_a_call_cannot_change_an_original()
    {
        workspace.WriteScript("study/tools/inner/add", "echo $(($(cat link) + $(cat far) + {n}))");
        workspace.Write("far", "20");
        File.CreateSymbolicLink(workspace.PathOf("study/link"), "../far");
        await using ProgramRunner runner = Use(
            """cd "$(dirname "$0")"; tools/inner/add; echo 0 > link; ln -s "$PWD/../../../../.." up""",
            "files = ['.', '../far']\ntemplates = 'tools/inner/add'\nkeep = 'none'",
            folder: "study/");

        Assert.Equal((41, 42), ((await CallAsync(runner, 1)).Value, (await CallAsync(runner, 2)).Value));
        Assert.Equal("20", File.ReadAllText(workspace.PathOf("far")));
    }

    [Theory]
    [InlineData("best", "trial-2 trial-3 trial-4 trial-6")]
    [InlineData("all", "trial-1 trial-2 trial-3 trial-4 trial-5 trial-6 trial-7 trial-8")]
    [InlineData("none", "")]
    public async Task The_kept_folders_follow_the_study_s_judgement_and_outlast_another_run(string keep, string kept)
    {
        for (int run = 0; run < 2; run++)
        {
            await using ProgramRunner runner = Use(
                """[ $1 -gt 0 ] && echo "{\"size\": $1}" """,
                $"files = []\nkeep = '{keep}'\noutputs = 'size'\nvalue = '2*size'\ngoal = 'max'\n"
                + "constraints = 'size <= 7'");
            foreach (int n in (int[])[5, 0, 0, 0, 0, 7, 9, 7])
            {
                await CallAsync(runner, n);
            }
        }

        string[] runs = Directory.GetDirectories(workspace.PathOf(".chaosopt/calls"));
        Assert.Equal(kept == "" ? 0 : 2, runs.Length);
        Assert.All(runs, run =>
        {
            Assert.Equal(kept.Split(' '), Directory.GetDirectories(run).Select(Path.GetFileName).Order());
            Assert.Contains(notes, note => note.EndsWith($"{run}/trial-6", StringComparison.Ordinal));
        });
    }

    [Theory]
    [InlineData(1, null)]
    [InlineData(2, 5.0)]
    public async Task Each_try_has_the_trial_s_number_and_a_fresh_folder(int retries, double? value)
    {
        await using ProgramRunner runner = Use(
            $"""
            echo $CHAOSOPT_TRIAL $CHAOSOPT_SLOT $(ls) >> {workspace.PathOf("tries")}; touch litter
            [ $(wc -l < {workspace.PathOf("tries")}) -eq 3 ] && echo 5
            """,
            $"files = []\nretries = {retries}");

        Answer answer = await runner.CallAsync(PointAt(1), 17, TestContext.Current.CancellationToken);

        Assert.Equal(value ?? double.NaN, answer.Value);
        Assert.Equal(Enumerable.Repeat("17 1", retries + 1), workspace.LinesOf("tries"));
    }

    [Fact]
    public async Task A_persistent_program_gets_only_its_slot()
    {
        await using ProgramRunner runner =
            Use("while read -r _; do echo $CHAOSOPT_SLOT$CHAOSOPT_TRIAL; done", "persistent = true", argument: "");
        Answer[] answers = await Task.WhenAll(CallAsync(runner, 1), CallAsync(runner, 2));
        Assert.Equal([1, 2], answers.Select(answer => answer.Value).Order());
    }

    [Theory]
    [InlineData("files = '.'", "did not write")]
    [InlineData("templates = 'out'", "from before this call")]
    [InlineData("", "from before this call")]
    public async Task An_old_output_file_is_no_result(string keys, string cause)
    {
        workspace.Write("out", "F 9");
        await using ProgramRunner runner = Use("[ $1 = 0 ] || echo F $1 > out", $"{keys}\n{ReadValue}");

        Assert.Contains(cause, (await CallAsync(runner, 0)).Failure);
        Assert.Equal((1, 2), ((await CallAsync(runner, 1)).Value, (await CallAsync(runner, 2)).Value));
        Assert.Contains(cause, (await CallAsync(runner, 0)).Failure);
    }

    [Fact]
    public async Task A_printed_answer_joins_the_files_outputs_and_a_study_with_no_value_stops_at_once()
    {
        await using ProgramRunner runner = Use(
            """echo M 4 > out; [ $1 = 0 ] && echo finished || echo '{"value": 1, "constraints": -2, "time": 3}'""",
            "files = []\nread.mass = { file = 'out', after = 'M' }");

        Assert.Contains("no value", (await Assert.ThrowsAsync<ProgramException>(() => CallAsync(runner, 0))).Message);
        Answer both = await CallAsync(runner, 1);
        Assert.Equal((1, -2, 3, 4), (both.Value, both.Constraints[0], both.Outputs["time"], both.Outputs["mass"]));
    }

    [Theory]
    [InlineData("echo $1 > deck.in", true)]
    [InlineData("echo $1 > work/deck.in", true)]
    [InlineData("echo $1 >> calls; echo $1 > deck$CHAOSOPT_SLOT.in; echo $1 > trial$CHAOSOPT_TRIAL", false)]
    public async Task Parallel_calls_that_rewrite_one_file_get_one_warning(string script, bool warns)
    {
        Directory.CreateDirectory(workspace.PathOf("work"));
        await using ProgramRunner runner = Use($"{script}; sleep 0.02; echo 1", "", parallel: 2);
        for (int n = 0; n < 6; n++)
        {
            await Task.WhenAll(CallAsync(runner, n), CallAsync(runner, n));
        }

        Assert.Equal(warns ? 1 : 0, notes.Count);
        Assert.All(notes, note => Assert.Matches(@"deck\.in' in it\..* files = ", note));
    }

    [Fact]
    public async Task Likely_slips_get_warnings_before_any_call()
    {
        workspace.Write("deck", "{n}\r\n{Alloy}");
        workspace.Write("mesh", "");
        await using ProgramRunner runner = Use("", "templates = 'deck'", argument: "mesh', '{N}");

        Assert.Collection(
            notes,
            note => Assert.Contains("'N' is not a variable, but 'n' is", note),
            note => Assert.Contains("deck:2: '{Alloy}' is not filled in", note),
            note => Assert.Contains("'mesh', which is not copied", note));
    }

    [Theory]
    [InlineData("templates = 'absent'", "absent was not found")]
    [InlineData("files = 'dangling'", "dangling was not found")]
    [InlineData("files = 'loop'", "in a circle")]
    [InlineData("templates = 'loop'", "is a folder")]
    [InlineData("templates = 'lines'", "lines:2: A choice of 'note' has a line break")]
    [InlineData("templates = 'format'", "format for numbers")]
    [InlineData("files = 'lines'\npersistent = true", "do not go with it")]
    [InlineData("keep = 'all'", "only with 'templates' or 'files'")]
    [InlineData("retries = -1", "0 to 100")]
    [InlineData("read.m = { file = '../out' }", "no '..'")]
    [InlineData("read.m = { file = 'out', afer = 'M' }", "Did you mean 'after'")]
    [InlineData("read.n = { file = 'out' }", "is a variable too")]
    [InlineData(ReadValue, "Parallel calls would all write out")]
    public void A_mistake_is_refused_before_any_call(string keys, string cause)
    {
        workspace.WriteScript("loop/sim", "");
        workspace.Write("lines", "\n{note}");
        workspace.Write("format", "{alloy:.3f}");
        File.CreateSymbolicLink(workspace.PathOf("dangling"), "absent");
        Directory.CreateSymbolicLink(workspace.PathOf("loop/self"), ".");

        Assert.Contains(cause, Assert.Throws<StudyException>(() => Use("", keys, parallel: 2)).Message);
    }

    [Fact]
    public void Paths_count_in_a_study_s_hash_but_never_reach_a_cluster_or_come_from_one()
    {
        string[] keys = ["templates = 'secret'", "files = 'secret'", "files = []", "read.m.file = 'secret'"];
        Study[] studies =
            [.. keys.Append("read.m = { file = 'secret', after = 'M' }").Append("").Select(it => Load(it))];

        Assert.Distinct(studies.Select(study => StudyFile.Hash(study)));
        Assert.Equal(StudyId.Hash(StudyFile.ToJson(studies[^1])), StudyFile.Hash(studies[^1]));
        Assert.All(studies, study => Assert.DoesNotContain("secret", StudyFile.ToJson(study)));
        Assert.Equal(["m"], ((CommandObjective)StudyFile.Parse(StudyFile.ToJson(studies[3])).Objective).Outputs);
        Assert.All(keys, key => Assert.Contains(
            "loaded from a file",
            Assert.Throws<StudyException>(() => StudyFile.Parse($"[objective]\ncommand = 'sim'\n{key}")).Cause));
    }

    private Study Load(string keys, string folder = "", string argument = "{n}")
    {
        workspace.Write($"{folder}study.toml", $$"""
            variables = { n = [0, 9], alloy.choices = ["tin", "é"], note.choices = ["a", "b\nc"] }
            [objective]
            command = ['./sim', '{{argument}}']
            {{keys}}
            """);
        return StudyFile.Load(workspace.PathOf($"{folder}study.toml"));
    }

    private ProgramRunner Use(string script, string keys, string folder = "", string argument = "{n}", int parallel = 1)
    {
        workspace.WriteScript($"{folder}sim", script);
        Study study = Load(keys, folder, argument);
        problem = StudyPlan.ProblemOf(study);
        return new(
            (CommandObjective)study.Objective,
            workspace.PathOf(folder),
            new() { Problem = problem, Parallel = parallel, Note = notes.Enqueue });
    }

    private Point PointAt(int n) => new(problem!.Layout, [n, 1, 0]);

    private Task<Answer> CallAsync(ProgramRunner runner, int n) =>
        runner.CallAsync(PointAt(n), TestContext.Current.CancellationToken);
}
