namespace ChaosOpt.Site.Tests.Pages;

public sealed class ImportanceTests(SharedSilo silo, Browser browser)
{
    private const string Ishigami = "Math.sin(a) + 7 * Math.sin(b) ** 2 + 0.1 * c ** 4 * Math.sin(a)";

    /// <summary>
    /// Estimates from uniform trials and then crowded ones. The reals a to d lie within ±π, the rate r spans six
    /// decades, n is 1, 2 or 3, and the text m stands for the number k.
    /// </summary>
    private const string Estimate = """
        async (uniform, crowded) => {
          const { columnsOf, lot } = await import("trials/data.js");
          const { totalEffects } = await import("trials/effects.js");
          const plain = { type: "real", scale: "linear", size: null, choices: null, choiceCount: null };
          const columns = columnsOf([
            ...[..."abcd"].map((name) => ({ ...plain, name, min: -Math.PI, max: Math.PI })),
            { ...plain, name: "r", scale: "log", min: 1e-6, max: 1 },
            { ...plain, name: "n", type: "integer", min: 1, max: 3 },
            { ...plain, name: "m", type: "choice", choices: [..."wxyz"], choiceCount: 4 },
          ]);
          let draws = 1e6;
          const trials = Array.from({ length: uniform + crowded }, (_, i) => {
            const u = () => (i < uniform ? lot(++draws) : 0.26 + (lot(++draws) - 0.5) * 0.1 ** (1 + 6 * i / crowded));
            const [a, b, c, d] = [u(), u(), u(), u()].map((share) => (2 * share - 1) * Math.PI);
            const [r, n, place] = [1e-6 ** u(), 1 + Math.floor(3 * u()), Math.floor(4 * u())];
            const [m, k, noise] = ["wxyz"[place], [1, -1, 1, -1][place], lot(++draws)];
            return { number: i + 1, variables: { a, b, c, d, r, n, m }, value: FUNCTION };
          });
          const [first, second] = [await totalEffects(columns, trials), await totalEffects(columns, trials)];
          return JSON.stringify(first) === JSON.stringify(second) ? [first.explained, ...first.totals ?? []] : [];
        }
        """;

    // Ishigami's indices are the known ones. In a sum, each is its term's share of the variances: 3, 2/3 and 1.
    [Theory]
    [InlineData("3*a + 2*b + c", 500, 0, 0.05, new[] { 9 / 14.0, 4 / 14.0, 1 / 14.0, 0, 0, 0, 0 })]
    [InlineData("1e300 * (3*a + 2*b + c)", 500, 0, 0.05, new[] { 9 / 14.0, 4 / 14.0, 1 / 14.0, 0, 0, 0, 0 })]
    [InlineData(Ishigami, 1500, 0, 0.05, new[] { 0.558, 0.442, 0.244, 0, 0, 0, 0 })]
    [InlineData(Ishigami, 1000, 20_000, 0.08, new[] { 0.558, 0.442, 0.244, 0, 0, 0, 0 })]
    [InlineData("Math.log10(r) + n + k", 500, 0, 0.05, new[] { 0, 0, 0, 0, 9 / 14.0, 2 / 14.0, 3 / 14.0 })]
    public async Task The_estimates_are_near_the_known_total_effects(
        string function, int uniform, int crowded, double tolerance, double[] known)
    {
        await using Tab tab = await browser.OpenAsync(silo, "/new");

        double[] found = await EstimateAsync(tab, function, uniform, crowded);

        Assert.InRange(found[0], 0.8, 1);
        Assert.Equal(known, found[1..], (a, b) => Math.Abs(a - b) <= (a == 0 ? 0.015 : tolerance));
    }

    [Fact]
    public async Task Few_trials_one_cluster_a_constant_and_noise_give_no_estimate()
    {
        await using Tab tab = await browser.OpenAsync(silo, "/new");

        Assert.Equal(0, Assert.Single(await EstimateAsync(tab, "a", 23, 0)));
        Assert.Equal(0, Assert.Single(await EstimateAsync(tab, "a", 10, 100)));
        Assert.Equal(0, Assert.Single(await EstimateAsync(tab, "7", 100, 0)));
        Assert.InRange((await EstimateAsync(tab, "noise", 200, 0))[0], -1, 0.19);
    }

    [Theory]
    [InlineData("3*a + 2*b + c + 0*d", new[] { 64.3, 28.6, 7.1, 0 })]
    [InlineData("sin(a) + 7*sin(b)^2 + 0.1*c^4*sin(a) + 0*d", new[] { 55.8, 44.2, 24.4, 0 })]
    public async Task The_page_finds_them_from_the_trials_of_auto(string formula, double[] known)
    {
        string id = await silo.Api.SubmitAsync($$"""
            seed = 1
            objective = { formula = "{{formula}}" }
            variables = { a = [-3.1416, 3.1416], b = [-3.1416, 3.1416], c = [-3.1416, 3.1416], d = [-3.1416, 3.1416] }
            stop = { evaluations = 10000 }
            """);
        await silo.Api.ResultAsync(id);
        await using Tab tab = await browser.OpenAsync(silo, $"/studies/{id}");
        await tab.ShowsAsync("Sobol's total index", "#importance");
        await tab.Page.ClickAsync("#importance summary");
        await tab.ShowsAsync("%", "#importance td");

        double[] shown = await tab.EvaluateAsync<double[]>("""
            [...document.querySelectorAll("#importance tbody tr")].map((row) => row.innerText).sort()
              .map((text) => parseFloat(text.split("\t")[1]))
            """);
        Assert.Equal(known, shown, (a, b) => Math.Abs(a - b) <= (a == 0 ? 2 : 10));
    }

    private static Task<double[]> EstimateAsync(Tab tab, string function, int uniform, int crowded) =>
        tab.Page.EvaluateFunctionAsync<double[]>(
            Estimate.Replace("FUNCTION", function, StringComparison.Ordinal), uniform, crowded);
}
