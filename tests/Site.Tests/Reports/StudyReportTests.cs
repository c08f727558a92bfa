using System.Text.Json;
using System.Text.Json.Nodes;

namespace ChaosOpt.Site.Tests.Reports;

public sealed class StudyReportTests(SharedSilo silo, Browser browser) : IDisposable
{
    private const string Hostile = "</script><!--<img src=x onerror=alert(1)>\u2028&amp;";

    private readonly Workspace workspace = new();

    [Fact]
    public async Task Run_reports_a_fit_and_keeps_its_json_one_value()
    {
        string example = Workspace.Example("cooling.toml");
        Outcome run =
            await workspace.RunAsync("run", example, "--evaluations", "500", "--json", "--report", "fit.html");

        Assert.Equal(500, (long)run.Expect(0).Json["evaluations"]!);
        Assert.Contains("fit.html", run.Error, StringComparison.Ordinal);
        Assert.DoesNotContain(Path.GetDirectoryName(example)!, Read("fit.html"), StringComparison.Ordinal);
        await using Tab tab = await OpenAsync("fit.html");
        await tab.ShowsAsync("The model at the best point, over 30 rows.", "#fit");
        await tab.ShowsAsync("Standard error");
        string[] titles = await tab.EvaluateAsync<string[]>(
            "[...document.querySelectorAll('#fit canvas')].map(c => Chart.getChart(c).options.scales.y.title.text)");
        Assert.Equal(["Temperature (°C)", "Residual"], titles);
        Assert.Single(tab.Requests);
    }

    [Fact]
    public async Task A_fit_with_groups_has_a_curve_its_rows_and_a_band_for_each()
    {
        workspace.Write("rows.csv", "x,y,arm\n1,2,<b>\n2,4.1,<b>\n3,6,<b>\n1,3,drug\n2,6.2,drug\n");
        workspace.Write("s.toml", """
            objective = { fit = "y ~ (a + b*(arm == 'drug'))*x", data = "rows.csv", let = { treated = "a + b" } }
            variables = { a = [0, 9], b = [-9, 9] }
            """);
        (await workspace.RunAsync("run", "s.toml", "--evaluations", "300", "--report", "fit.html")).Expect(0);

        await using Tab tab = await OpenAsync("fit.html");
        await tab.ShowsAsync("95% confidence band", "#fit");
        await tab.ShowsAsync("treated", "th");
        await tab.ShowsAsync("a and b", "th");
        string[] drawn = await tab.EvaluateAsync<string[]>(
            """
            Chart.getChart(document.querySelector("#fit canvas")).data.datasets
              .filter(({ label }) => label === "arm = '<b>'").map(({ data, fill }) => `${data.length} ${fill}`)
            """);
        Assert.Equal(["400 false", "3 false", "400 +1", "400 false"], drawn);
    }

    [Fact]
    public async Task Result_reports_a_paused_cultural_study_with_its_landscape()
    {
        string id = await silo.Api.SubmitAsync("""
            name = "paused-landscape"
            objective = { formula = "(x - 1)^2 + sqrt(y)", constraints = ["x + y <= 6"] }
            variables = { x = [-5, 5], y = [-1, 9] }
            search = { algorithm = "caamm", islands = 2 }
            stop = { evaluations = 1e12 }
            """);
        while ((long)(await silo.Api.GetAsync(id)).Expect(200)["evaluations"]! < 5000)
        {
            await Task.Delay(20, TestContext.Current.CancellationToken);
        }

        (await silo.Api.PostAsync($"{id}/pause")).Expect(200);
        (await workspace.RunAsync("result", id, "--gateway", silo.Process.Gateway, "--report", "r.html")).Expect(130);

        await using Tab tab = await OpenAsync("r.html", width: 380, dark: true);
        await tab.ShowsAsync("had not ended");
        await tab.ShowsAsync("Island 1", "#convergence");
        await tab.ShowsAsync("Around the best", "#close-up");
        await tab.ShowsAsync("Cauchy", "#beliefs");
        await tab.ShowsAsync("Infeasible", "#landscape .key");
        await tab.ShowsAsync("No value", "#landscape .key");
        Assert.True(await tab.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));

        // The ramp's best colour lies beside the optimum, and not in the far corner.
        bool[] isBest = await tab.EvaluateAsync<bool[]>("""
            [[1.4, 0.12], [-4.5, 8]].map(([x, y]) => {
              const { ctx, scales } = Chart.getChart(document.querySelector("#landscape canvas"));
              const [left, top] = [scales.x.getPixelForValue(x), scales.y.getPixelForValue(y)];
              const area = ctx.getImageData(left - 15, top - 15, 30, 30);
              return area.data.some((red, i) => i % 4 === 0 && red === 253 && area.data[i + 1] === 231);
            })
            """);
        Assert.Equal([true, false], isBest);
        Assert.Single(tab.Requests);
    }

    [Fact]
    public async Task A_report_shows_steps_Booleans_and_the_end_of_patience()
    {
        string id = await silo.Api.SubmitAsync(
            """
            objective.formula = "(t - 0.31)^2 + if(cooled, 1, 0)"
            variables = { t = { min = 0.1, max = 2, step = 0.1 }, cooled = { choices = [true, false] } }
            """,
            "?seed=1&patience=300");
        await silo.Api.ResultAsync(id);
        (await workspace.RunAsync("result", id, "--gateway", silo.Process.Gateway, "--report", "r.html")).Expect(0);

        await using Tab tab = await OpenAsync("r.html");
        await tab.ShowsAsync("No better point within the patience");
        await tab.ShowsAsync("step 0.1", "#variables");
        await tab.ShowsAsync("false", "#variables mark");
        await tab.ShowsAsync("a grid of 20 × 2", "#landscape");
    }

    [Fact]
    public async Task Names_stay_text_in_a_downloaded_report()
    {
        string id = await silo.Api.SubmitAsync(JsonSerializer.Serialize(new
        {
            name = Hostile,
            objective = new { formula = "x^2" },
            variables = new { x = new[] { -1, 1 }, pick = new { choices = new[] { Hostile, "plain" } } },
            stop = new { evaluations = 200 },
        }));
        await silo.Api.ResultAsync(id);
        Reply download = await silo.Api.GetAsync($"{id}/report");
        workspace.Write("names.html", download.Text);

        Assert.StartsWith("attachment", download.Headers["Content-Disposition"], StringComparison.Ordinal);
        await using Tab tab = await OpenAsync("names.html");
        await tab.ShowsAsync("Lighter is better", "#landscape");
        Assert.Equal(Hostile, await tab.EvaluateAsync<string>("document.querySelector('h1').firstChild.data"));
        Assert.StartsWith(Hostile, await tab.EvaluateAsync<string>("document.title"), StringComparison.Ordinal);
        Assert.Equal(0, await tab.EvaluateAsync<int>("document.images.length"));
        Assert.Single(tab.Requests);
    }

    [Fact]
    public async Task A_view_holds_the_status_and_leaves_out_the_surface_on_request()
    {
        string id = await silo.Api.SubmitAsync("""
            name = "viewed"
            objective = { benchmark = "rastrigin", dimension = 2 }
            stop = { evaluations = 400 }
            """);
        await silo.Api.ResultAsync(id);
        JsonNode whole = (await silo.Api.GetAsync($"{id}/view")).Expect(200);
        JsonNode light = (await silo.Api.GetAsync($"{id}/view?surface=false")).Expect(200);

        Assert.True(JsonNode.DeepEquals((await silo.Api.GetAsync(id)).Expect(200), whole["state"]));
        Assert.Equal(400, (long)light["state"]!["evaluations"]!);
        Assert.Equal(160 * 160, whole["landscape"]!["surface"]!["values"]!.AsArray().Count);
        Assert.Null(light["landscape"]!["surface"]);
        (await silo.Api.GetAsync($"{id}/view?surface=maybe")).ExpectProblem(400, "surface");
        Assert.Equal(404, (await silo.Api.GetAsync("nowhere/report")).Status);
    }

    [Theory]
    [InlineData("missing/r.html", "folder does not exist")]
    [InlineData("study.html", "would be overwritten")]
    [InlineData("notes.txt", "does not end in .html")]
    public async Task A_path_that_cannot_serve_is_refused_before_any_work(string path, string cause)
    {
        const string Study = "objective = { formula = \"x\" }\nvariables = { x = [0, 1] }";
        workspace.Write("study.html", Study);

        Outcome run = await workspace.RunAsync("run", "study.html", "--report", path);

        Assert.Contains(cause, run.Expect(2).Error, StringComparison.Ordinal);
        Assert.Equal(Study, Read(Assert.Single(Directory.GetFileSystemEntries(workspace.Folder))));
    }

    [Fact]
    public async Task A_report_that_fails_costs_neither_the_result_nor_the_run()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The program is a shell's.");
        Directory.CreateDirectory(workspace.PathOf("out"));
        workspace.Write("study.toml", """
            objective = { command = ["sh", "-c", "rm -rf out; echo >> calls; echo 1"] }
            variables = { x = [0, 1], y = [0, 1] }
            stop = { evaluations = 3 }
            """);

        Outcome first = await workspace.RunAsync("run", "study.toml", "--json", "--report", "out/r.html");
        Outcome second = await workspace.RunAsync("run", "study.toml", "--json", "--report", "r.html");

        Assert.Contains("out/r.html cannot be written: Its folder", first.Expect(1).Error, StringComparison.Ordinal);
        Assert.Equal(first.Answer, second.Expect(0).Answer);
        Assert.Equal(3, Read("calls").Length);
        Assert.Contains("The objective is not drawn", Read("r.html"), StringComparison.Ordinal);
    }

    public void Dispose() => workspace.Dispose();

    private string Read(string name) => File.ReadAllText(workspace.PathOf(name));

    private Task<Tab> OpenAsync(string name, int width = 1280, bool dark = false) =>
        browser.OpenAsync(new Uri(workspace.PathOf(name)), width, dark);
}
