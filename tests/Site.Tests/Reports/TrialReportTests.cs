using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using ChaosOpt.Client;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Reports;
using ChaosOpt.Views;

namespace ChaosOpt.Site.Tests.Reports;

public sealed class TrialReportTests(SharedSilo silo, Browser browser) : IDisposable
{
    private const string Rows = """
        [...document.querySelectorAll("#trial-table tr")].map((row) => [...row.cells].map((cell) => cell.textContent))
        """;

    private readonly Workspace workspace = new();

    [Fact]
    public async Task A_report_holds_a_workers_trials_with_their_outputs_and_no_path()
    {
        string id = await silo.Api.SubmitAsync("""
            objective = { external = true }
            variables = { value = [0, 1], alloy = { choices = ["=a,\"b\"\n</script>", "'é"] } }
            search = { algorithm = "random", islands = 1 }
            stop = { evaluations = 12 }
            """);
        await using var client = new ChaosOptClient(
            new() { Gateway = silo.Process.Gateway, ConnectTimeout = TimeSpan.FromMilliseconds(Tab.Patience) });
        int calls = 0;
        await client.WorkAsync(id, Solve, cancellationToken: TestContext.Current.CancellationToken);
        workspace.Write("r.html", (await silo.Api.GetAsync($"{id}/report")).Text);
        JsonNode listed = (await silo.Api.GetAsync($"{id}/trials")).Expect(200)["trials"]!;

        await using Tab tab = await browser.OpenAsync(new Uri(workspace.PathOf("r.html")));
        await tab.ShowsAsync("12 trials.", "#trials");
        await tab.ShowsAsync("<b>mass</b>\t2.5", "#outputs");
        string[][] rows = await tab.EvaluateAsync<string[][]>(Rows);

        Assert.Equal(["Trial", "State", "Value", "value", "alloy", "<b>mass</b>"], rows[0][..6]);
        Assert.Equal(
            listed.AsArray().Select(trial => (string)trial!["variables"]!["alloy"]!),
            rows[1..].Select(row => row[4]));
        string failure = rows[1][Array.IndexOf(rows[0], "Failure")];
        Assert.Contains("no mesh in mesh.dat, \"sorry\"", failure, StringComparison.Ordinal);
        Assert.All(rows[2..], row => Assert.Equal(("feasible", row[3], "2.5"), (row[1], row[2], row[5])));
        Assert.Equal(("Folder", "12"), (rows[0][^1], rows[^1][^1]));

        await tab.Page.Client.SendAsync(
            "Page.setDownloadBehavior", new { behavior = "allow", downloadPath = workspace.PathOf("saved") });
        await tab.Page.ClickAsync("#csv");
        using var patience = new CancellationTokenSource(Tab.Patience);
        while (Directory.GetFiles(workspace.Folder, "study-*.csv", SearchOption.AllDirectories) is [])
        {
            await Task.Delay(50, patience.Token);
        }

        string saved = File.ReadAllText(Directory.GetFiles(workspace.PathOf("saved")).Single());
        Assert.StartsWith(
            "number,island,value,alloy,_value,violation,<b>mass</b>,failure,", saved, StringComparison.Ordinal);
        Assert.DoesNotContain("someone", saved, StringComparison.Ordinal);

        Answer Solve(Point point) => ++calls == 1
            ? Answer.Failed("no mesh in /home/someone/mesh.dat, \"sorry\"")
            : new Answer(point["value"]) { Outputs = new Dictionary<string, double> { ["<b>mass</b>"] = 2.5 } }
                .In($"/home/someone/calls/{calls}");
    }

    [Fact]
    public async Task Too_many_trials_are_sampled_with_every_improvement_and_those_without_a_point_are_listed()
    {
        workspace.Write("study.toml", Api.Samples.Quick);
        var plan = StudyPlan.Create(StudyFile.Load(workspace.PathOf("study.toml")) with { Seed = 1 });
        TrialRecord[] trials =
        [
            .. TrialReplay.Read(plan, 300)
                .Select(trial => trial with { Variables = trial.Number % 2 == 0 ? null : trial.Variables }),
        ];
        TrialsView held = await TrialsView.HoldAsync(plan.Problem, trials.ToAsyncEnumerable(), most: 200);

        using var csv = new StreamReader(
            new GZipStream(new MemoryStream(Convert.FromBase64String(held.Csv!)), CompressionMode.Decompress));
        string text = await csv.ReadToEndAsync(TestContext.Current.CancellationToken);
        string[] numbers = [.. text.TrimEnd().Split('\n').Skip(1).Select(row => row.Split(',')[0])];
        StudyResult result = Optimizer.Run(plan.Study, null, TestContext.Current.CancellationToken);
        Assert.InRange(numbers.Length, 25, 200 / 3);
        Assert.Subset(numbers.ToHashSet(), result.History.Select(point => $"{point.Evaluations}").ToHashSet());

        StudyView view = new StudyViewer(plan, TimeProvider.System).View(result, PlotHistory.New(plan.Islands));
        view = view with { State = JsonElement.Parse(result.ToJson()), Trials = held };
        ReportFile.Write(workspace.PathOf("r.html"), "study", "Sampled", view.ToJson());
        await using Tab tab = await browser.OpenAsync(new Uri(workspace.PathOf("r.html")));
        await tab.ShowsAsync($"{numbers.Length} of 300 trials", "#trials");
        string[][] rows = await tab.EvaluateAsync<string[][]>(Rows);
        Assert.All(rows[1..], row => Assert.Equal((row[0][^1] - '0') % 2 == 0, row[^1] == ""));
    }

    public void Dispose() => workspace.Dispose();
}
