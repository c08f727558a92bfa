namespace ChaosOpt.Cli.Tests.Programs;

/// <summary>The store is on a small file system of its own, which only the test's processes see.</summary>
public sealed class FullDiskTests : IDisposable
{
    /// <summary>Fills the disk while two calls wait, and lets one end at once and the other much later.</summary>
    private const string Session = """
        mount -t tmpfs -o size=4m none disk || exit
        "$@" > first.json 2> first.log &
        until [ "$(cat calls 2> /dev/null | wc -l)" = 2 ]; do kill -0 $! || exit; sleep 0.1; done
        cat /dev/zero > disk/filler 2> /dev/null
        touch full
        wait $!
        echo $? > first.code
        rm disk/filler
        "$@"
        """;

    private const string Simulator = """
        echo $1 >> calls
        until [ -f full ]; do sleep 0.1; done
        if [ $CHAOSOPT_TRIAL = 2 ]; then sleep 8; fi
        echo $(($1 % 100003))
        """;

    private const string Study = """
        seed = 3
        variables.n = { min = 0, max = 1_000_000_000, type = "integer" }
        search = { algorithm = "de", islands = 1 }
        objective.command = ["./sim", "{n}"]
        stop.evaluations = 12
        """;

    private static readonly string[] Unshare = ["unshare", "--map-root-user", "--mount"];

    private readonly Workspace workspace = new();

    [Fact]
    public async Task Running_calls_finish_and_the_same_command_delivers_their_answers_once_there_is_room()
    {
        workspace.WriteScript("sim", Simulator);
        workspace.WriteScript("session", Session);
        workspace.Write("line.toml", Study);
        string disk = Directory.CreateDirectory(workspace.PathOf("disk")).FullName;
        using var probe = new CliProcess([.. Unshare, "mount", "-t", "tmpfs", "none", disk], workspace.Folder);
        Assert.SkipUnless((await probe.EndAsync()).Code == 0, "It needs a mount namespace of its own.");

        // The user's own folder is on the full disk too, as on a laptop.
        string[] run = ["run", "line.toml", "--store", "disk/store", "--parallel", "2", "--json"];
        using var session = new CliProcess(
            [.. Unshare, "./session", CliProcess.Dotnet, CliProcess.Command, .. run],
            workspace.Folder,
            ("XDG_DATA_HOME", disk));
        Outcome second = (await session.EndAsync()).Expect(0);

        string first = File.ReadAllText(workspace.PathOf("first.log"));
        Assert.Equal(["1"], workspace.LinesOf("first.code"));
        Assert.Contains("disk is full", first);
        Assert.Contains("2 answers could not be delivered. The study's next worker", first);
        Assert.Contains("Delivered 2 answers", second.Error);
        Assert.Equal((12, 12), (workspace.LinesOf("calls").Length, workspace.LinesOf("calls").Distinct().Count()));
        var result = StudyResult.FromJson(second.Output);
        StudyResult unbroken = await Optimizer.RunAsync(
            StudyFile.Parse(Study),
            point => point["n"] % 100003,
            cancellationToken: TestContext.Current.CancellationToken);
        Assert.Equal(
            (unbroken with { Id = result.Id, Name = result.Name, ElapsedSeconds = result.ElapsedSeconds }).ToJson(),
            result.ToJson());
    }

    public void Dispose() => workspace.Dispose();
}
