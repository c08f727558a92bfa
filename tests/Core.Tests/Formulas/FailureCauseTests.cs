using ChaosOpt.Formulas;
using ChaosOpt.Problems;
using static ChaosOpt.Tests.Fits.SampleFits;

namespace ChaosOpt.Tests.Formulas;

public sealed class FailureCauseTests
{
    [Theory]
    [InlineData("1 + 2*log(a - 4)^2", "log(-2) is undefined in 'log(a - 4)' of objective.formula")]
    [InlineData("a + 3*sqrt(-1)", "sqrt(-1) is undefined in 'sqrt(-1)'")]
    [InlineData("b/(a - 2)*0", "3/0 is infinite in 'b/(a - 2)*0'")]
    [InlineData("(-a)^radius", "(-2)^0.5 is undefined")]
    [InlineData("exp(400*a) - exp(400*b)", "exp(800) is infinite in 'exp(400*a)'")]
    [InlineData("1/(1/0) + if(a < 0, log(-a), 1) + acos(b)", "acos(3) is undefined")]
    [InlineData("exp(999) + root", "sqrt(-1) is undefined in 'sqrt(a - b)' of objective.let.root")]
    [InlineData("x[a - 2]", "x[0] is undefined")]
    [InlineData("sum(i, 1, 4, sum(j, 1, i, gamma(i - j*a + 0*j)))", "gamma(-1) is undefined")]
    [InlineData(
        "sum(i, 1, 4, log(25 - x[i]))", "log(-5) is undefined in 'log(25 - x[i])' of objective.formula for i = 3")]
    public void The_first_operation_that_matters_is_named(string formula, string cause) =>
        Assert.StartsWith(cause, SampleStudy.Compile(formula, "root: sqrt(a - b)").ExplainFailure(SampleStudy.Point));

    [Fact]
    public void A_random_formula_has_a_cause_exactly_where_it_fails()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 150; trial++)
        {
            string text = RandomFormula.Draw(random, 12, total: false).Text;
            CompiledFormulas compiled = SampleStudy.Compile(text);
            bool isFinite = double.IsFinite(SampleStudy.Outputs(compiled, SampleStudy.Point)[0]);
            Assert.True(isFinite == compiled.ExplainFailure(SampleStudy.Point) is null, text);
        }
    }

    [Fact]
    public void A_fit_names_the_row_also_after_rows_that_are_left_out()
    {
        var data = FitData.FromColumns(("x", [0, double.NaN, 7, 1, 0]), ("y", [1, 2, 3, 4, 5]));
        var problem = Problem.Create(new FitObjective("y ~ b*log(x - a)", data) { Weights = "y > 1" }, AAndB);

        Assert.Equal(
            "log(-2) is undefined in 'log(x - a)' of objective.fit, at row 4, where x = 1, y = 4. "
            + "The point was a = 3, b = 1.",
            problem.ExplainFailure([3, 1]));
        Assert.StartsWith("the sum of squares is too large", problem.ExplainFailure([-1, 1e200]));
        Assert.Null(problem.ExplainFailure([-1, 1]));
    }

    [Theory]
    [InlineData("sqrt(a) + b^2", "b > -20")]
    [InlineData("a^2 + b^2", "sqrt(a) > 1")]
    [InlineData("sqrt(a - 20)", "b > -20")]
    public void A_result_names_the_first_failure_on_any_number_of_threads(string formula, string constraint)
    {
        var study = new Study
        {
            Objective = new FormulaObjective(formula) { Constraints = [constraint] },
            Variables = AAndB,
            Search = new SearchSettings { Islands = 3 },
            Stop = new StopRules { Evaluations = 600 },
            Seed = 1,
        };

        string? message = Optimizer.Run(study, new RunOptions { Threads = 1 }, Token).Message;

        Assert.Matches(@"The first failure: sqrt\(-[\d.]+\) is undefined in .* The point was a = ", message);
        Assert.Equal(message, Optimizer.Run(study, new RunOptions { Threads = 3 }, Token).Message);
    }

    [Fact]
    public void A_fit_that_succeeds_does_not_name_a_stray_guess()
    {
        var study = new Study { Objective = new FitObjective("y ~ a*log(x + b)", Five), Variables = AAndB, Seed = 1 };

        StudyResult result = Optimizer.Run(study, null, Token);

        Assert.True(result.FailedEvaluations > 0);
        Assert.Null(result.Message);
    }
}
