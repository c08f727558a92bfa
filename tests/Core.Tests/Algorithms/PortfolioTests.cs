using System.Globalization;
using ChaosOpt.Benchmarks;

namespace ChaosOpt.Tests.Algorithms;

/// <summary>What the default solver owes a user who chooses nothing.</summary>
public sealed class PortfolioTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(0, 1)]
    [InlineData(-60, 1)]
    [InlineData(60, 1)]
    [InlineData(0, 1e-9)]
    [InlineData(0, 1e9)]
    public void It_finds_the_same_optimum_at_any_scale(int exponent, double unit)
    {
        Study study = Recorded.Study("auto", 1, 3000, Variable.Real("x", -3 * unit, 4 * unit) with { Size = 4 });
        Recorded run = Recorded.Run(
            study, p => Math.ScaleB(1 + Valley([.. p.Vector("x").Select(x => x / unit)]), exponent));

        Assert.All(run.Result.Best!.Variables.Vector("x"), x => Assert.Equal(1, x / unit, 1e-6));
    }

    [Theory]
    [InlineData("x", "x >= 5", 5)]
    [InlineData("x + y", "x^2 + y^2 <= 2", -2)]
    [InlineData("(x - 3)^2 + (y - 3)^2", "x*y == 1", 7)]
    public void It_ends_on_an_active_constraint(string formula, string constraint, double least)
    {
        Study study = Recorded.Study("auto", 1, 500, Variable.Real("x", -10, 10), Variable.Real("y", -10, 10)) with
        {
            Objective = new FormulaObjective(formula) { Constraints = [constraint], Tolerance = 1e-10 },
        };
        Solution best = Optimizer.Run(study, null, Token).Best!;

        Assert.True(best.Feasible);
        Assert.Equal(least, best.Value, 1e-9);
    }

    [Theory]
    [InlineData("if(x + y > -1, 1, 0) <= 0", 1000, 0.01, 14)]
    [InlineData("1e200*(x + y) <= -1e200", 200, 1e-9, 20)]
    [InlineData("1e-200*(x + y) <= -1e-200", 200, 1e-9, 20)]
    public void It_reaches_a_constraint_with_no_slope_or_of_any_scale(
        string constraint, long budget, double error, int successes)
    {
        Study study = Recorded.Study("auto", 1, budget, Variable.Real("x", -3, 3), Variable.Real("y", -3, 3)) with
        {
            Objective = new FormulaObjective("(x - 1)^2 + (y - 2)^2") { Constraints = [constraint] },
        };

        int reached = Enumerable.Range(1, 20)
            .Count(seed => Math.Abs(Optimizer.Run(study with { Seed = seed }, null, Token).Best!.Value - 8) < error);

        Assert.InRange(reached, successes, 20);
    }

    [Fact]
    public void It_follows_an_equality_with_two_hundred_variables()
    {
        Study study = Recorded.Study("auto", 1, 5000, Variable.Real("x", -5, 5) with { Size = 200 }) with
        {
            Objective = new FormulaObjective("sum(i, 1, 200, (x[i] - i/100)^2)")
            {
                Constraints = ["sum(i, 1, 200, x[i]) == 1"],
            },
        };
        Solution best = Optimizer.Run(study, null, Token).Best!;

        Assert.True(best.Feasible);
        Assert.Equal(200, best.Value, 1e-4);
    }

    [Theory]
    [InlineData(0, 0, 1e-10)]
    [InlineData(0.2, 0, 1e-10)]
    [InlineData(0, 1e-5, 0.1)]
    public void It_needs_few_evaluations_despite_failures_and_noise(double failing, double noise, double error)
    {
        double Simulate(Point p)
        {
            double[] x = p.Vector("x");
            double chance = (1 + Math.Sin(1e11 * (x[0] + (2 * x[1]) + (3 * x[2]) + (5 * x[3])))) / 2;
            return chance < failing ? double.NaN
                : (noise * chance) + x.Select((each, i) => (i + 1) * Math.Pow(x[..i].Sum() + each - i, 2)).Sum();
        }

        Variable vector = Variable.Real("x", -5, 5) with { Size = 4 };
        double Median(string algorithm) => Enumerable.Range(0, 9)
            .Select(seed => Recorded.Study(algorithm, 1, 200, vector) with { Seed = seed })
            .Select(study => Recorded.Run(study, Simulate).Result.Best!.Value).Order().ElementAt(4);

        Assert.InRange(Median("auto"), 0, error);
        Assert.All(["de", "random"], other => Assert.InRange(Median(other), 1, double.MaxValue));
    }

    [Theory]
    [InlineData("bbob-f10", "descent")]
    [InlineData("bbob-f4", "sweep")]
    [InlineData("bbob-f7", "small-cma")]
    public void The_result_names_the_member_that_suits_the_problem(string function, string member)
    {
        var objective = new BenchmarkObjective(function) { Dimension = 5 };
        double target = BenchmarkCatalogue.Create(objective).Minimum!.Value + 0.5;
        Study study = new() { Seed = 1, Objective = objective, Stop = new StopRules { Target = target } };

        StudyResult result = Optimizer.Run(study, null, Token);

        Assert.Equal((StopReason.Target, member), (result.StopReason, result.Best!.FoundBy));
        Assert.Contains($"\"foundBy\":\"{member}\"", result.ToJson());
    }

    [Fact]
    public void It_fits_parameters_that_are_far_smaller_than_their_ranges()
    {
        double[] t = [.. Enumerable.Range(0, 40).Select(i => i * 5e-8)];
        var data = FitData.FromColumns(("t", t), ("q", t.Select(s => 1e-11 + (2e-9 * (1 - Math.Exp(-s / 3e-7))))));
        Study study = Recorded.Study("auto", 1, 3000, Real("full", 0), Real("tau", 0), Real("rest", -1)) with
        {
            Objective = new FitObjective("q ~ rest + full*(1 - exp(-t/tau))", data),
        };

        Point found = Optimizer.Run(study, null, Token).Best!.Variables;

        Assert.Equal(2e-9, found["full"], 1e-17);
        Assert.Equal(3e-7, found["tau"], 1e-15);

        static Variable Real(string name, double min) => Variable.Real(name, min, 1);
    }

    [Fact]
    public void It_descends_from_beside_a_rounded_known_result()
    {
        Study study = Recorded.Study("auto", 1, 60, Variable.Real("x", -100, 100), Variable.Real("y", -100, 100));
        var known = KnownResults.FromRows(["x", "y", "value"], [[70.1, 30.1, -0.98]]);

        Recorded run = Recorded.Run(
            study with { Search = study.Search with { Known = known } },
            p => -Math.Exp(-Math.Pow(p["x"] - 70, 2) - Math.Pow(p["y"] - 30, 2)));

        Assert.Equal(-1, run.Result.Best!.Value, 1e-10);
    }

    [Fact]
    public void It_makes_headway_with_a_thousand_variables()
    {
        double[] errors = new Trials("auto").Errors(new("rosenbrock") { Dimension = 1000 }, 1, 60_000, shifted: true);

        Assert.InRange(errors[0], 0, 2000);
    }

    [Fact]
    public void It_reaches_the_best_known_values_of_the_reference_studies()
    {
        string? table = BesideCheckout.Find("shared/studies/best.csv");
        Assert.SkipWhen(table is null, "The reference studies are not beside the checkout.");

        Assert.All(File.ReadLines(table).Skip(1).Select(line => line.Split(',')), row =>
        {
            Study study = StudyFile.Load(Path.Combine(Path.GetDirectoryName(table)!, $"{row[0]}.toml"));
            double best = double.Parse(row[1], CultureInfo.InvariantCulture);
            double target = best + ((study.Objective.Goal == Goal.Maximize ? -1e-6 : 1e-6) * Math.Abs(best));
            int reached = Enumerable.Range(1, 20)
                .Select(seed => study with { Seed = seed, Stop = study.Stop with { Target = target } })
                .Count(each => Optimizer.Run(each, null, Token).StopReason == StopReason.Target);
            Assert.InRange(reached, 19, 20);
        });
    }

    private static double Valley(double[] x) =>
        x.Zip(x[1..], (a, b) => (100 * Math.Pow(b - (a * a), 2)) + Math.Pow(1 - a, 2)).Sum();
}
