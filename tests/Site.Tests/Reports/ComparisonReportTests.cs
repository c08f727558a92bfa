using ChaosOpt.Comparisons;
using ChaosOpt.Silo.Reports;
using ChaosOpt.Views;

namespace ChaosOpt.Site.Tests.Reports;

public sealed class ComparisonReportTests(Browser browser) : IDisposable
{
    private const string Hostile = "</script><img src=http://127.0.0.1:9/ onerror=alert(1)><!--";
    private const string Charts = "Object.keys(Chart.instances).length";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task The_command_writes_a_report_of_its_findings()
    {
        workspace.Write("e.toml", """
            algorithms = ["random", "cma-es"]
            problems = "sphere"
            dimensions = 2
            seeds = 5
            budget = 600
            """);

        (await workspace.RunAsync("compare", "e.toml", "--report", "e.html")).Expect(0);
        Outcome refused = await workspace.RunAsync("compare", "e.toml", "--report", "e.html", "--csv", "e.html");

        await using Tab tab = await browser.OpenAsync(new Uri(workspace.PathOf("e.html")));
        await tab.ShowsAsync("'cma-es' ranks first, and is significantly better than 'random'");
        Assert.Equal(["cma-es ▲ 100% p=0.0079", "random ▼ 0% p=0.0079"], await tab.RowsAsync("Tests of pairs"));
        Assert.Equal(4, await tab.EvaluateAsync<int>(Charts));
        Assert.Equal(
            ["cma-es band", "random band", "cma-es line", "random line"],
            await tab.EvaluateAsync<string[]>("""
                Object.values(Chart.instances)[3].data.datasets
                  .filter((set) => set.data.at(-1).x === 600 && (set.fill || set.borderWidth))
                  .map((set) => `${set.label} ${set.fill ? "band" : "line"}`)
                """));
        Assert.Single(tab.Requests);
        Assert.Contains("--report: e.html is used by the command itself", refused.Expect(2).Error);
    }

    [Fact]
    public async Task Labels_stay_text_and_runs_with_no_number_are_shown_as_such()
    {
        RunRecord[] runs = [..
            from seed in Enumerable.Range(0, 5)
            from run in new[]
            {
                Run("__proto__", Hostile, seed == 0 ? -1e-12 : 0) with { EvaluationsToSuccess = 10 },
                Run(Hostile, Hostile, seed < 2 ? 1e308 : null) with { Message = Hostile },
                Run("__proto__", "unknown", seed) with { Optimum = null, Goal = Goal.Maximize },
                Run(Hostile, "unknown", 9) with { Optimum = null, Goal = Goal.Maximize, Violation = 1 },
                Run("__proto__", "hopeless", null),
            }
            select run];

        await using Tab tab = await OpenAsync(runs, planned: 30, width: 360);
        await tab.ShowsAsync("this report covers 25 of its 30 runs");
        await tab.Page.EvaluateExpressionAsync("document.querySelectorAll('details').forEach(e => e.open = true)");

        Assert.Equal(Hostile, await tab.TextAsync("h1"));
        Assert.Equal(
            [
                $"__proto__ 1 ≤1e-8 ≤1e-8 ≤1e-8 ≤1e-8 ≤1e-8 5/5 10 0 0 {Hostile}",
                $"{Hostile} 2 1e308 1e308 failed failed failed 0/5 – 0 3 none",
            ],
            await tab.RowsAsync($"{Hostile}, 2-D"));
        Assert.Equal(
            [
                $"__proto__ 1 4 3 2 1 0 – – 0 0 {Hostile}",
                $"{Hostile} 2 infeasible infeasible infeasible infeasible infeasible – – 5 0 none",
            ],
            await tab.RowsAsync("unknown, 2-D"));
        Assert.Equal(0, await tab.EvaluateAsync<int>("document.images.length"));
        Assert.Equal(360, await tab.EvaluateAsync<int>("document.documentElement.scrollWidth"));
    }

    [Fact]
    public async Task Hundreds_of_problems_are_drawn_a_few_at_a_time()
    {
        RunRecord[] runs = [..
            from problem in Enumerable.Range(1, 100)
            from dimension in new[] { 2, 10 }
            from algorithm in Enumerable.Range(1, 15)
            select Run($"a{algorithm}", $"f{problem}", algorithm) with { Dimension = dimension }];

        await using Tab tab = await OpenAsync(runs, runs.Length);
        await tab.ShowsAsync("12 of 200 charts");
        Assert.Equal(2 + 12, await tab.EvaluateAsync<int>(Charts));

        await tab.Page.ClickAsync(".pager:not([hidden]) > button");
        await tab.ShowsAsync("24 of 200 charts");
        await tab.Page.SelectAsync("div.row select", "f100");

        await tab.ShowsAsync("f100, 10-D", "h2");
        Assert.Equal(2 + 2, await tab.EvaluateAsync<int>(Charts));
    }

    [Fact]
    public async Task An_experiment_with_no_finished_run_says_so()
    {
        await using Tab tab = await OpenAsync([], planned: 4);

        await tab.ShowsAsync("No run has finished.");
    }

    private static RunRecord Run(string algorithm, string problem, double? value) => new()
    {
        Algorithm = algorithm,
        Problem = problem,
        Dimension = 2,
        Seed = 1,
        Optimum = 0,
        Value = value,
        Evaluations = 100,
        Budget = 100,
    };

    private Task<Tab> OpenAsync(RunRecord[] runs, int planned, int width = 1280)
    {
        string path = workspace.PathOf("report.html");
        ReportFile.Write(
            path, "comparison", Hostile, ComparisonView.Of(Comparison.Of(Hostile, runs), planned).ToJson());
        return browser.OpenAsync(new Uri(path), width);
    }
}
