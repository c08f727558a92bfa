using ChaosOpt.Cli.Tests.Programs;

namespace ChaosOpt.Cluster.Tests.Clients;

public sealed class WorkCommandTests(LoneSilo silo) : IClassFixture<LoneSilo>
{
    private const string Line = """
        seed = 3
        variables.n = { min = 0, max = 1_000_000_000, type = "integer" }
        search = { algorithm = "de", islands = 2 }
        stop.evaluations = 200

        """;

    private Workspace Folder => silo.Workspace;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_worker_that_is_killed_in_a_call_loses_its_trial_to_the_others_and_changes_nothing()
    {
        Folder.WriteScript("planted", "touch planted-ran; echo 0");
        Folder.WriteScript("hang", "read -r point; echo $$ >> pids; exec sleep 600");
        Folder.WriteScript(
            "answer", """while read -r l; do n=${l#*:}; echo $((${n%\}} % 100003)); done; echo >> lives""");
        Study study = StudyFile.Parse($"{Line}objective.command = ['./planted']");
        string id = (await silo.Client.SubmitAsync(study, Cancellation)).Id;

        using CliProcess missing = Start("work", id, "--", "./absent");
        using CliProcess victim = Start("work", id, "--", "./hang");
        Assert.Contains("'./absent' was not found", (await missing.EndAsync()).Expect(1).Error);
        await victim.WaitUntilAsync(() => Folder.LinesOf("pids").Length == 1);
        using CliProcess one = Start("work", id, "--json", "--persistent", "--", "./answer");
        using CliProcess two = Start("work", id, "--parallel", "2", "--persistent", "--", "./answer");
        await WaitForWorkersAsync(id, 3);
        victim.Signal("KILL");
        Task<Outcome> ending = one.EndAsync();
        for (int poll = 0; poll < 100; poll++)
        {
            await silo.Client.GetStatusAsync(id, Cancellation);
        }

        var result = StudyResult.FromJson((await ending).Expect(0).Output);
        StudyResult alone =
            await Optimizer.RunAsync(study, point => point["n"] % 100003, cancellationToken: Cancellation);
        Assert.Equal((alone with { ElapsedSeconds = result.ElapsedSeconds, LostTrials = 1 }).ToJson(), result.ToJson());
        Assert.Contains("1 trial was lost", (await two.EndAsync()).Expect(0).Output);
        Assert.InRange(Folder.LinesOf("lives").Length, 1, 3);
        Assert.Empty(Folder.Survivors());
        Assert.False(File.Exists(Folder.PathOf("planted-ran")));
    }

    [Fact]
    public async Task Submit_works_for_its_own_command_and_takes_known_results_along()
    {
        Folder.WriteScript("own/sim", "echo $1 >> calls; echo $(($1 % 100003))");
        Folder.Write("own/old.csv", "N,Value\r\n17,-1\r\n");
        string knowing = Line.Replace("2 }", "2, known = 'old.csv' }");
        Folder.Write("own/line.toml", knowing + "objective.command = ['./sim', '{n}']");

        using CliProcess submit = Start("submit", "own/line.toml", "--wait", "--parallel", "3", "--json");
        var result = StudyResult.FromJson((await submit.EndAsync()).Expect(0).Output);

        Assert.Equal((200, 200), (result.Evaluations, Folder.LinesOf("own/calls").Distinct().Count()));
        Assert.Equal((17, -1), (result.Best!.Variables["n"], result.Best.Value));
        Assert.Equal(new KnownSummary(1, 0, true), result.Known);
    }

    [Fact]
    public async Task A_worker_takes_templates_from_its_own_study_file_and_is_told_if_it_has_none()
    {
        Folder.WriteScript("deck/sim", "echo SIZE $(({n} % 100003)) > out");
        Folder.Write("deck/line.toml", Line + """
            objective = { command = "./sim", templates = "sim", value = "size", read.size.file = "out" }
            """);
        using CliProcess submit = Start("submit", "deck/line.toml", "--evaluations", "20");
        string id = (await submit.EndAsync()).Expect(0).Output.Trim();

        using CliProcess forgetful = Start("work", id, "--", "./sim");
        Assert.Contains("--study", (await forgetful.EndAsync()).Expect(2).Error);
        using CliProcess work = Start("work", id, "--study", "deck/line.toml", "--parallel", "4", "--json");
        var result = StudyResult.FromJson((await work.EndAsync()).Expect(0).Output);

        Assert.Equal((20, 0), (result.Evaluations, result.FailedEvaluations));
        Assert.Equal(result.Best!.Variables["n"] % 100003, result.Best.Value);
    }

    [Fact]
    public async Task Submit_continues_from_a_study_whose_id_is_also_the_name_of_a_file()
    {
        Folder.WriteScript("longer", "echo $1 >> longer-calls; echo $(($1 % 100003))");
        Folder.Write("longer.toml", Line + "objective.command = ['./longer', '{n}']");
        using CliProcess first = Start("submit", "longer.toml", "--wait", "--evaluations", "20", "--id", "short");
        (await first.EndAsync()).Expect(0);

        using CliProcess second = Start(
            "submit", "longer.toml", "--wait", "--evaluations", "30", "--id", "longer", "--continue", "short");
        (await second.EndAsync()).Expect(0);
        using CliProcess trials = Start("trials", "longer");

        string[] calls = Folder.LinesOf("longer-calls"), rows = (await trials.EndAsync()).Expect(0).Lines;
        Assert.Equal((30, 30), (calls.Length, calls.Distinct().Count()));
        Assert.Equal(calls.Order(), rows.Skip(1).Select(row => row.Split(',')[2]).Order());
    }

    [Fact]
    public async Task Work_refuses_a_missing_program_and_a_study_that_takes_no_workers()
    {
        string id = (await silo.Client.SubmitAsync(LoneSilo.Rosenbrock("computed", 10), Cancellation)).Id;
        using CliProcess bare = Start("work", id);
        using CliProcess computed = Start("work", id, "--", "true");

        Assert.Contains("after '--'", (await bare.EndAsync()).Expect(2).Error);
        Assert.Contains("takes no workers", (await computed.EndAsync()).Expect(2).Error);
    }

    private CliProcess Start(params string[] arguments) =>
        new(Folder.Folder, arguments, ("CHAOSOPT_GATEWAY", silo.Gateway));

    private async Task WaitForWorkersAsync(string id, int count)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (await silo.Client.GetStatusAsync(id, patience.Token) is { Workers: { } workers }
            && workers.Count < count)
        {
            await Task.Delay(100, patience.Token);
        }
    }
}
