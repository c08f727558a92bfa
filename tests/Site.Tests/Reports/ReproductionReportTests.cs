using ChaosOpt.Reproduction;
using ChaosOpt.Silo.Reports;
using ChaosOpt.Views;

namespace ChaosOpt.Site.Tests.Reports;

public sealed class ReproductionReportTests(Browser browser) : IDisposable
{
    private const string Hostile = "</script><img src=http://127.0.0.1:9/ onerror=alert(1)><!--";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task The_command_writes_published_beside_measured()
    {
        (await workspace.RunAsync("reproduce", "001", "--runs", "2", "--json", "--report", "r.html")).Expect(0);

        await using Tab tab = await browser.OpenAsync(new Uri(workspace.PathOf("r.html")), dark: true);

        await tab.ShowsAsync("Screening raises the success rate.");
        Assert.StartsWith(
            "six-hump-camel ±10 unscreened, M = 1000 Success, % 2 83 ", (await tab.RowsAsync("Tables 1 to 4"))[0]);
        Assert.Equal(
            83, await tab.EvaluateAsync<double>("Object.values(Chart.instances)[0].data.datasets[0].data[0].x"));
        await tab.ShowsAsync("Of 30,000 values, each of 100 bins holds");
        Assert.Equal(
            2 / Math.PI,
            await tab.EvaluateAsync<double>("Object.values(Chart.instances).at(-1).data.datasets[0].data[50].y"),
            1e-3);
        Assert.Single(tab.Requests);
    }

    [Fact]
    public async Task Every_kind_of_panel_is_drawn_and_labels_stay_text()
    {
        PlotSeries[] series =
        [
            .. Enum.GetValues<SeriesKind>()
                .Select(kind => PlotSeries.Of($"{Hostile} {kind}", kind, [(1, 1e-8), (9, 5)])),
            PlotSeries.Of(Hostile, SeriesKind.Points, [(2, 3)]) with { Names = [Hostile] },
        ];
        var figure = new PaperFigure(Hostile, Hostile)
        {
            Boxes = [new("boxes", [new(Hostile, 9, 2, new(0, 1, 2, 3, 4))])],
            Plots = [new(Hostile, new(Hostile, 0, 10), new(Hostile, Log: true), series) { Shaded = [[1, 1, 2, 2]] }],
        };
        string path = workspace.PathOf("report.html");
        ReportFile.Write(
            path, "reproduction", "", new ReproductionView([new("a", "b", [], []) { Figures = [figure] }]).ToJson());

        await using Tab tab = await browser.OpenAsync(new Uri(path), width: 360);

        await tab.ShowsAsync($"{Hostile} Cloud");
        await tab.Page.ClickAsync("summary");
        Assert.Equal([$"{Hostile} 0 1 2 3 4 2/9"], await tab.RowsAsync("boxes"));
        Assert.Equal(
            "logarithmic linear 1, linear logarithmic 4",
            await tab.EvaluateAsync<string>("Object.values(Chart.instances)"
                + ".map(c => `${c.scales.x.type} ${c.scales.y.type} ${c.data.datasets.length}`).join(', ')"));
        Assert.Equal(0, await tab.EvaluateAsync<int>("document.images.length"));
        Assert.Equal(360, await tab.EvaluateAsync<int>("document.documentElement.scrollWidth"));
    }

    [Fact]
    public async Task Every_metric_and_verdict_has_its_words_and_labels_stay_text()
    {
        ResultRow[] verdicts =
        [
            Row(2, Estimate.Exactly(2)),
            Row(2, Estimate.Exactly(0)),
            Row(0, new Estimate(5, 4, 6)),
            Row(2, null) with { Runs = 0 },
        ];
        var paper = new PaperReport(
            Hostile,
            Hostile,
            [
                new("verdicts", Hostile, verdicts),
                new(
                    "metrics",
                    "",
                    [.. Enum.GetValues<Metric>().Select(metric => Row(-1, null) with { Metric = metric })]),
            ],
            [.. Enum.GetValues<Support>().Select(verdict => new Claim(Hostile, verdict, "seen"))]);
        string path = workspace.PathOf("report.html");
        ReportFile.Write(path, "reproduction", Hostile, new ReproductionView([paper]).ToJson());

        await using Tab tab = await browser.OpenAsync(new Uri(path), width: 360);

        Assert.Equal(
            ["3 2 2 ✓ agrees", "3 2 0 ▲ better", "3 0 5 4 to 6 ▼ worse", "2 unidentified"],
            (await tab.RowsAsync("verdicts")).Select(row => row.Replace($"{Hostile} a Mean value ", "")));
        Assert.Equal(
            [$"{Hostile} seen ✓ holds", $"{Hostile} seen ✕ fails", $"{Hostile} seen not shown"],
            await tab.RowsAsync("Claims"));
        Assert.All(await tab.RowsAsync("metrics"), row => Assert.Matches(" a [A-Z].* 3 -1 ", row));
        Assert.Equal(0, await tab.EvaluateAsync<int>("document.images.length"));
        Assert.Equal(360, await tab.EvaluateAsync<int>("document.documentElement.scrollWidth"));
    }

    private static ResultRow Row(double published, Estimate? measured) =>
        new(Hostile, "a", Metric.MeanValue) { Runs = 3, Published = Estimate.Exactly(published), Measured = measured };
}
