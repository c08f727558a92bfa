using static ChaosOpt.Site.Tests.Pages.PageSteps;

namespace ChaosOpt.Site.Tests.Pages;

public sealed class FigureTests(SharedSilo silo, Browser browser)
{
    private const string Distance = "Distance from best found (log)";
    private const string Logarithm = "Best value (log scale)";

    /// <summary>Draws a history, and gives the axis' title and then the heights as the axis labels them.</summary>
    private const string Draw =
        $$"""
        async (goal, values) => {
          const { Convergence } = await import("study/convergence.js");
          const { number } = await import("ui/numbers.js");
          const part = new Convergence();
          document.querySelector("main").replaceChildren(part.element);
          const history = values.map((value, i) => [i + 1, value]);
          part.update({ state: { goal, history, status: "completed", evaluations: values.length }, islands: [] });
          const { scales: { y }, data } = {{Plot}};
          const label = {{Plot}}.config.options.scales.y.ticks.callback;
          const heights = data.datasets[0].data.map((point) =>
            point.y >= y.min && point.y <= y.max && Number.isFinite(y.getPixelForValue(point.y))
              ? number(Number(label(point.y)), 3) : "outside");
          return `${y.options.title.text}: ${heights.join(" ")}`;
        }
        """;

    [Fact]
    public async Task The_convergence_plot_shows_every_value_and_its_axis_says_how()
    {
        (string Goal, double[] Values, string Shown)[] cases =
        [
            ("minimize", [100, 1, 1e-9], $"{Logarithm}: 100 1 1e-9"),
            ("minimize", [100, 1, 0], $"{Logarithm}: 100 1 0"),
            ("maximize", [0, 5, 50], $"{Logarithm}: 0 5 50"),
            ("minimize", [7000, 6001, 6000], $"{Distance}: 1000 1 0"),
            ("minimize", [3, -1, -2], $"{Distance}: 5 1 0"),
            ("maximize", [-30, -3, -2], $"{Distance}: 28 1 0"),
            ("minimize", [1e300, 1, 1e-310], $"{Logarithm}: 1e300 1 1e-310"),
            ("minimize", [1e300, 0, -1e300], $"{Distance}: 2e300 1e300 0"),
            ("minimize", [-4], "Best value: -4"),
            ("minimize", [0], "Best value: 0"),
        ];
        await using Tab tab = await browser.OpenAsync(silo, "/new");
        foreach ((string goal, double[] values, string shown) in cases)
        {
            Assert.Equal(shown, await tab.Page.EvaluateFunctionAsync<string>(Draw, goal, values));
        }

        const string Colour = $"{Plot}.data.datasets[0].borderColor";
        string light = await tab.EvaluateAsync<string>(Colour);
        await tab.SetThemeAsync(dark: true);
        await tab.UntilAsync($"light => {Colour} !== light", light);
    }

    [Fact]
    public async Task The_best_point_stands_against_its_bounds_and_constraints()
    {
        string id = await silo.Api.SubmitAsync(
            """
            seed = 1
            objective = { formula = "n + rate + sum(i, 1, 2000, x[i])", constraints = ["n >= 20", "rate <= 2"] }
            stop = { evaluations = 1 }

            [variables]
            n = { min = 1, max = 9, type = "integer", start = 9 }
            rate = { min = 1e-4, max = 1, scale = "log", start = 0.001 }
            x = { min = 0, max = 1, size = 2000, start = 0 }
            """);
        await using Tab tab = await browser.OpenAsync(silo, $"/studies/{id}");

        await tab.ShowsAsync("No feasible point was found", "#convergence");
        await tab.ShowsAsync("n >= 20\t-11\tviolated");
        await tab.ShowsAsync("rate <= 2\t1.999\tmet");
        await tab.ShowsAsync("at upper bound", "#variables tbody tr:first-child");
        await tab.ShowsAsync("2,000 elements between 0 and 1, 2,000 of them at a bound.");
        Assert.Equal(new[] { "1.0000", "0.2500" }, await tab.EvaluateAsync<string[]>(
            "[...document.querySelectorAll('.track')].map(each => each.style.getPropertyValue('--at'))"));
    }

    [Theory]
    [InlineData("x <= 40", "39.5")]
    [InlineData("x <= -1", "160")]
    public async Task A_landscapes_colours_span_its_feasible_cells_where_it_has_some(string constraint, string best)
    {
        string id = await silo.Api.SubmitAsync(
            $$"""
            objective = { formula = "x", goal = "maximize", constraints = ["{{constraint}}"] }
            variables = { x = [0, 160], y = [0, 1] }
            stop = { evaluations = 1 }
            """);
        await using Tab tab = await browser.OpenAsync(silo, $"/studies/{id}");

        Assert.Equal(best, await tab.TextAsync("#landscape .labels span"));
    }

    [Fact]
    public async Task Paper_gets_the_light_theme_charts_that_fit_and_every_row()
    {
        const string Look =
            $$"""
            [{{Plot}}.data.datasets[0].borderColor, {{Plot}}.width <= 700,
              document.querySelectorAll("#variables tbody tr").length].join(" ")
            """;
        string id = await silo.Api.SubmitAsync(
            """
            objective = { formula = "a[1] + b[1]" }
            variables = { a = { min = 0, max = 1, size = 8 }, b = { min = 0, max = 1, size = 8 } }
            search = { islands = 1 }
            stop = { evaluations = 20 }
            """);
        await using Tab tab = await browser.OpenAsync(new Uri(silo.Site, $"/studies/{id}"), dark: true);
        await tab.ShowsAsync("completed", "h1");
        await tab.UntilAsync($"() => {Plot}.width > 700");
        string screen = await tab.EvaluateAsync<string>(Look);

        await tab.Page.EvaluateExpressionAsync($"addEventListener('beforeprint', () => window.printed = {Look})");
        await tab.Page.PdfDataAsync();

        Assert.Equal("rgba(86, 180, 233, 1) false 10", screen);
        Assert.Equal("rgba(0, 114, 178, 1) true 16", await tab.EvaluateAsync<string>("printed"));
        await tab.UntilAsync($"screen => {Look} === screen", screen);
    }

    [Fact]
    public async Task Without_the_chart_library_a_figure_says_so_and_shows_its_table()
    {
        await using Tab tab = await browser.OpenAsync(silo, "/new");

        // Under another address the module is loaded anew, and finds no library.
        await tab.Page.EvaluateExpressionAsync(
            """
            delete globalThis.Chart;
            import("/assets/charts/figure.js?again").then(({ Figure }) => void document.querySelector("main").append(
              new Figure({ title: "Bare" })
                .update({ x: { title: "x" }, y: { title: "y" }, series: [{ label: "one", points: [{ x: 2, y: 3 }] }] })
                .element))
            """);

        await tab.ShowsAsync("built without npm", "figure");
        await tab.ShowsAsync("one\t2\t3", "figure");
    }
}
