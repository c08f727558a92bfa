using System.Globalization;
using static System.FormattableString;

namespace ChaosOpt.Tests.Algorithms;

/// <summary>Kinds of problem that need the default solver's hops, tabu search and restarts.</summary>
public sealed class HardProblemTests
{
    [Theory]
    [InlineData("x <= 2")]
    [InlineData("x + y <= 1.5")]
    public void A_constraint_that_does_not_bind_leaves_the_search_over_integers_as_good(string constraint)
    {
        string study = $$"""
            [objective]
            formula = "(x - 0.3)^2 + (y - 0.7)^2 + sum(i, 1, 6, 0.001*(n[i] - 70*i)^2)"
            constraints = ["{{constraint}}"]
            [variables]
            x = [0, 1]
            y = [0, 1]
            n = { min = 1, max = 500, type = "integer", size = 6 }
            """;

        Assert.InRange(Solved(study, budget: 1000, target: 1e-8, seeds: 20), 19, 20);
    }

    [Fact]
    public void It_picks_a_given_number_of_items_at_the_least_cost() => Seeded.ForSeeds(5, random =>
    {
        int[] costs = [.. Enumerable.Range(0, 60).Select(_ => random.Next(100, 1000))];
        string study = $$"""
            [objective]
            formula = "{{Terms(costs)}}"
            constraints = ["sum(i, 1, 60, x[i]) == 12"]
            [variables]
            x = { min = 0, max = 1, type = "integer", size = 60 }
            """;

        Assert.Equal(1, Solved(study, budget: 6000, target: costs.Order().Take(12).Sum(), seeds: 1));
    });

    [Fact]
    public void It_fills_a_knapsack_as_dynamic_programming_does() => Seeded.ForSeeds(5, random =>
    {
        int[] weights = [.. Enumerable.Range(0, 40).Select(_ => random.Next(10, 100))];
        int[] gains = [.. weights.Select(weight => weight + random.Next(1, 20))];
        int[] best = new int[(weights.Sum() / 3) + 1];
        for (int i = 0; i < weights.Length; i++)
        {
            for (int room = best.Length - 1; room >= weights[i]; room--)
            {
                best[room] = Math.Max(best[room], best[room - weights[i]] + gains[i]);
            }
        }

        string study = $$"""
            [objective]
            formula = "-({{Terms(gains)}})"
            constraints = ["{{Terms(weights)}} <= {{best.Length - 1}}"]
            [variables]
            x = { min = 0, max = 1, type = "integer", size = 40 }
            """;

        Assert.Equal(1, Solved(study, budget: 100_000, target: -best[^1], seeds: 1));
    });

    [Fact]
    public void It_chooses_which_few_weights_may_be_above_zero()
    {
        // With weights proportional to 1/c, the least is 1 over the sum of 1/c of the three cheapest.
        const string Study = """
            [objective]
            formula = "sum(i, 1, 12, (1 + mod(5*i, 12))*w[i]^2)"
            constraints = ["sum(i, 1, 12, w[i]) == 1", "sum(i, 1, 12, z[i]) <= 3", "all(i, 1, 12, w[i] <= z[i])"]
            [variables]
            w = { min = 0, max = 1, size = 12 }
            z = { min = 0, max = 1, type = "integer", size = 12 }
            """;

        Assert.Equal(5, Solved(Study, budget: 30_000, target: 6.0 / 11, seeds: 5));
    }

    [Fact]
    public void It_finds_the_best_cluster_of_eight_atoms()
    {
        // The least energy is from Wales and Doye (1997).
        const string Study = """
            [objective]
            formula = "sum(i, 1, 8, sum(j, i+1, 8, (((x[i]-x[j])^2 + (y[i]-y[j])^2 + (z[i]-z[j])^2)^-3 - 1)^2 - 1))"
            [variables]
            x = { min = -4, max = 4, size = 8 }
            y = { min = -4, max = 4, size = 8 }
            z = { min = -4, max = 4, size = 8 }
            """;

        Assert.Equal(5, Solved(Study, budget: 40_000, target: -19.8214, seeds: 5));
    }

    [Theory]
    [InlineData(5)]
    [InlineData(1e6)]
    public void A_local_minimum_next_to_zero_is_not_taken_for_the_problems_scale(double bound)
    {
        string study = Invariant($$"""
            [objective]
            formula = "sum(i, 1, 10, (x[i] - 1)^2 + 10 - 10*cos(2*pi*(x[i] - 1)))"
            [variables]
            x = { min = {{-bound}}, max = {{bound}}, size = 10 }
            """);

        Assert.Equal(8, Solved(study, budget: 5000, target: 1e-8, seeds: 8));
    }

    [Theory]
    [InlineData(19_999, 1)]
    [InlineData(320_000, 16)]
    [InlineData(100_000_000, 64)]
    public void A_large_budget_is_spread_over_islands(long budget, int islands)
    {
        Study study = StudyFile.Parse("[objective]\nformula = 'x + y'\n[variables]\nx = [0, 1]\ny = [0, 1]");

        Assert.Equal(islands, Run(study, budget, target: 1, seed: 1).Islands);
    }

    [Fact]
    public void It_solves_the_published_hard_problems_in_four_of_five_seeds()
    {
        string? table = BesideCheckout.Find("shared/hard/best.csv");
        Assert.SkipWhen(table is null, "The hard problems are not beside the checkout.");

        // The manual gives the rates of these two.
        string[] unreliable = ["fm-sound", "rc22-planetary-gears"];
        IEnumerable<string[]> rows = File.ReadLines(table).Skip(1).Select(line => line.Split(','));
        Assert.All(rows.ExceptBy(unreliable, row => row[0]), row =>
        {
            Study study = StudyFile.Load(Path.Combine(Path.GetDirectoryName(table)!, $"{row[0]}.toml"));
            double best = double.Parse(row[1], CultureInfo.InvariantCulture);
            double slack = best == 0 ? 1e-6 : 1e-4 * Math.Abs(best);
            double target = best + (study.Objective.Goal == Goal.Maximize ? -slack : slack);
            IEnumerable<int> solved = Enumerable.Range(1, 5)
                .Where(seed => Run(study, study.Stop.Evaluations!.Value, target, seed).StopReason == StopReason.Target);
            Assert.Equal(4, solved.Take(4).Count());
        });
    }

    private static string Terms(int[] factors) => string.Join(" + ", factors.Select((c, i) => $"{c}*x[{i + 1}]"));

    private static int Solved(string text, long budget, double target, int seeds) => Enumerable.Range(1, seeds)
        .Count(seed => Run(StudyFile.Parse(text), budget, target, seed).StopReason == StopReason.Target);

    private static StudyResult Run(Study study, long budget, double target, int seed) => Optimizer.Run(
        study with { Seed = seed, Stop = new StopRules { Evaluations = budget, Target = target } },
        null,
        TestContext.Current.CancellationToken);
}
