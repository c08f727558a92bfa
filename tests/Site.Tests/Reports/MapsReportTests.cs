namespace ChaosOpt.Site.Tests.Reports;

public sealed class MapsReportTests(Browser browser) : IDisposable
{
    private const string Charts = "Object.values(Chart.instances)";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task The_report_draws_every_map_and_sweeps_those_with_a_parameter()
    {
        await using Tab tab = await OpenAsync(1280, "maps");

        await tab.ShowsAsync("sine is CAAMM's sequence.");
        await tab.ShowsAsync("circle is not chaotic at its usual parameter");
        Assert.Equal(17, (await tab.RowsAsync("Maps")).Length);
        Assert.Equal((2 * 17) + (2 * 10), await tab.EvaluateAsync<int>($"{Charts}.length"));
        Assert.Single(tab.Requests);

        // At r = 3.2, a third along the logistic map's diagram, orbits alternate between 0.513 and 0.799.
        bool[] painted = await tab.EvaluateAsync<bool[]>($$"""
            [0.3, 0.513, 0.65, 0.799].map((z) => {
              const { ctx, scales: { x, y } } = {{Charts}}[2];
              const { data } = ctx.getImageData(x.getPixelForValue(3.2), y.getPixelForValue(z) - 2, 1, 5);
              return data.some((alpha, i) => i % 4 === 3 && alpha > 100 && data[i - 1] - data[i - 3] > 50);
            })
            """);
        Assert.Equal([false, true, false, true], painted);
    }

    [Fact]
    public async Task A_named_parameter_is_marked_on_the_curve_of_exponents()
    {
        await using Tab tab = await OpenAsync(1280, "maps", "tent", "--parameter", "0.25");

        Assert.Contains("a = 0.25 (0.01 to 0.99) 0.56", Assert.Single(await tab.RowsAsync("Maps")));
        Assert.Equal(0.25, await tab.EvaluateAsync<double>($"{Charts}[3].data.datasets[1].data[0].x"));
        double[][] curve =
            await tab.EvaluateAsync<double[][]>($"{Charts}[3].data.datasets[0].data.map(({{ x, y }}) => [x, y])");
        Assert.Equal(401, curve.Length);
        Assert.All(curve, at =>
            Assert.Equal((-at[0] * Math.Log(at[0])) - ((1 - at[0]) * Math.Log(1 - at[0])), at[1], 0.05));
    }

    [Fact]
    public async Task A_formula_is_drawn_and_stays_text()
    {
        const string Formula = "if(0.7<z, (1 - z)/0.3, z/0.7)";

        await using Tab tab = await OpenAsync(360, "maps", Formula);

        await tab.ShowsAsync(Formula, "section[id] > h2");
        Assert.Equal(2, await tab.EvaluateAsync<int>($"{Charts}.length"));
        Assert.True(await tab.EvaluateAsync<bool>(
            $"{Charts}[1].data.datasets[0].data"
            + ".every(({ x, y }) => Math.abs(y - Math.min(x/0.7, (1 - x)/0.3)) < 1e-3)"));
        Assert.Equal(360, await tab.EvaluateAsync<int>("document.documentElement.scrollWidth"));
    }

    private async Task<Tab> OpenAsync(int width, params string[] command)
    {
        (await workspace.RunAsync([.. command, "--report", "maps.html"])).Expect(0);
        return await browser.OpenAsync(new Uri(workspace.PathOf("maps.html")), width: width);
    }
}
