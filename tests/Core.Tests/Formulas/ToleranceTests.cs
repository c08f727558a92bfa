using ChaosOpt.Problems;
using ChaosOpt.Rounds;
using static ChaosOpt.Tests.Fits.SampleFits;

namespace ChaosOpt.Tests.Formulas;

public sealed class ToleranceTests
{
    private static readonly Variable[] Circuit = [Variable.Real("L", 1e-9, 1e-6), Variable.Real("C", 1e-12, 1e-9)];

    [Theory]
    [InlineData("L*C == 2.5e-17", 1e-6)]
    [InlineData("L*C - 2.5e-17 == 0", 1e-6)]
    [InlineData("0 == gap", 1e-6)]
    [InlineData("2.5e-17/L == C", 1e-5)]
    [InlineData("5*(L*C - 2.5e-17)/3 == 0", 1e-6)]
    [InlineData("L*C >= 2.5e-17", 1e-6)]
    public void A_circuit_in_SI_units_is_tuned(string constraint, double error)
    {
        StudyResult result = Optimizer.Run(Tuning(constraint), null, Token);

        Assert.Equal((true, null), (result.Best!.Feasible, result.Message));
        AssertNear(Math.Sqrt(10), result.Best.Value, error);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, double.PositiveInfinity)]
    [InlineData(-1, 1)]
    public void It_is_tuned_within_bounds_that_are_far_too_wide(double min, double max)
    {
        Study study = Tuning("") with
        {
            Objective = new FormulaObjective("(L/1e-7)^2 + (C/1e-10)^2") { Constraints = ["L*C == 2.5e-17"] },
            Variables = [Variable.Real("L", min, max), Variable.Real("C", min, max)],
            Stop = new StopRules { Evaluations = 20_000 },
        };

        StudyResult result = Optimizer.Run(study, null, Token);

        Assert.Equal((true, null), (result.Best!.Feasible, result.Message));
        AssertNear(5, result.Best.Value, 2e-6);
    }

    [Fact]
    public void An_equality_holds_in_any_units_beside_an_ordinary_one()
    {
        var random = new Random(1);
        for (int seed = 0; seed < 8; seed++)
        {
            double unit = Math.Pow(10, -random.Next(30));
            var study = new Study
            {
                Objective = new FormulaObjective("(x/u)^2 + (y/u)^2 + z^2")
                {
                    Constraints = ["x*y == 2*u^2", "z + x/u - y/u == 0"],
                    Let = new Dictionary<string, string> { ["u"] = FormattableString.Invariant($"{unit}") },
                },
                Variables =
                    [Variable.Real("x", 0, 9 * unit), Variable.Real("y", 0, 9 * unit), Variable.Real("z", -5, 5)],
                Stop = new StopRules { Evaluations = 3000 },
                Seed = seed,
            };

            Solution best = Optimizer.Run(study, null, Token).Best!;

            Assert.True(best.Feasible);
            AssertNear(4, best.Value, 2e-6);
        }
    }

    [Theory]
    [InlineData("a == 0", 1e-6)]
    [InlineData("a - b == 0", 1e-6)]
    [InlineData("a - b == 1e-12", 1e-6)]
    [InlineData("a*b == 1e9", 1e-6)]
    [InlineData("a^2 == 0.01", 1e-8)]
    [InlineData("a^2 + b^2 == 3e-9", 3e-15)]
    [InlineData("3e-9 - a^2 == b^2", 3e-15)]
    [InlineData("a^2 - b^2 == 3e-9", 1e-6)]
    [InlineData("0 == 0", 1e-6)]
    public void Ordinary_terms_keep_the_tolerance(string constraint, double expected) =>
        AssertNear(expected, Problem.Create(Bowl(constraint), AAndB).Tolerance(0), 1e-12);

    [Theory]
    [InlineData("a == 0", false)]
    [InlineData("a == b", false)]
    [InlineData("sin(a + 3) == 1e-17", true)]
    public void Terms_that_vanish_at_the_solution_can_still_meet(string constraint, bool isBelowRounding)
    {
        Study study = Tuning("") with { Objective = Bowl(constraint), Variables = AAndB };

        StudyResult result = Optimizer.Run(study, null, Token);

        Assert.Equal((true, isBelowRounding), (result.Best!.Feasible, result.Message is not null));
    }

    [Fact]
    public void An_equality_that_another_makes_small_gets_a_warning()
    {
        Study study = Tuning("") with
        {
            Objective = new FormulaObjective("-x") { Constraints = ["x + y == 3e-9", "x == 2*y"] },
            Variables = [Variable.Real("x", 0, 1), Variable.Real("y", 0, 1)],
        };

        StudyResult result = Optimizer.Run(study, null, Token);

        AssertNear(3e-9, result.Best!.Variables.Slots.ToArray().Sum(), 2e-6);
        Assert.Contains("swallows 'x == 2*y'", result.Message);
    }

    [Fact]
    public void A_stated_tolerance_keeps_its_meaning_with_a_warning()
    {
        Study study = StudyFile.WithToleranceStated(Tuning("L*C == 2.5e-17"));

        StudyResult result = Optimizer.Run(StudyFile.Parse(StudyFile.ToJson(study)), null, Token);

        AssertNear(0.02, result.Best!.Value, 1e-9);
        Assert.StartsWith("Warning: The tolerance of 1e-06 swallows 'L*C == 2.5e-17'", result.Message);
    }

    [Fact]
    public void An_unstated_tolerance_stays_so_when_stored_and_changes_no_id()
    {
        Study study = Tuning("L*C == 2.5e-17");

        Assert.True(StudyFile.Parse(StudyFile.ToJson(study)).Objective.HasScaledTolerance);
        Assert.Equal(StudyId.Of(StudyFile.WithToleranceStated(study)), StudyId.Of(study));
        Assert.Equal(1e-6, study.Objective.Tolerance);
    }

    [Theory]
    [InlineData("product == 2.5e-17", true)]
    [InlineData("product == wanted", false)]
    public async Task An_equality_of_outputs_is_scaled_by_what_is_known_or_else_gets_a_warning(string rule, bool isMet)
    {
        Study study = Tuning("") with
        {
            Objective = new ExternalObjective { Outputs = ["product", "wanted"], Constraints = [rule] },
            Stop = new StopRules { Evaluations = 120 },
        };

        StudyResult result = await Optimizer.RunAsync(
            study,
            (at, _) => Task.FromResult(new Answer((at["L"] / 1e-7) + (at["C"] / 1e-10))
            {
                Outputs = new Dictionary<string, double> { ["product"] = at["L"] * at["C"], ["wanted"] = 2.5e-17 },
            }),
            1,
            null,
            Token);

        Assert.Equal((true, !isMet), (result.Best!.Feasible, result.Message?.Contains("swallows") ?? false));
        AssertNear(isMet ? Math.Sqrt(10) : 0.02, result.Best.Value, 1e-3);
    }

    private static FormulaObjective Bowl(string constraint) => new("a^2 + b^2") { Constraints = [constraint] };

    private static Study Tuning(string constraint) => new()
    {
        Objective = new FormulaObjective("L/1e-7 + C/1e-10")
        {
            Constraints = [constraint],
            Let = new Dictionary<string, string> { ["gap"] = "2.5e-17 - L*C" },
        },
        Variables = Circuit,
        Stop = new StopRules { Evaluations = 3000 },
        Seed = 1,
    };
}
