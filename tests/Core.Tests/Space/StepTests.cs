using System.Globalization;
using ChaosOpt.Algorithms;
using ChaosOpt.Problems;
using ChaosOpt.Space;
using ChaosOpt.Views;

namespace ChaosOpt.Tests.Space;

public sealed class StepTests
{
    public static TheoryData<string> Algorithms => [.. AlgorithmCatalogue.All.Select(each => each.Name)];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void Each_value_is_the_number_nearest_to_its_decimal() => Seeded.ForSeeds(300, random =>
    {
        int exponent = random.Pick(0, -1, -2, -7, -22, -23, -200, 3, 100);
        (long first, long stride) = (random.Next(-9999, 9999), random.Next(1, 999));
        int last = random.Next(1, 5000);
        double max = At(first + (last * stride) + random.Pick(0, random.NextInt64(stride)));
        var axis = new Axis(Variable.Real("x", At(first), max) with { Step = At(stride) });

        Assert.Equal(last + 1, axis.Levels);
        Assert.All([0, random.Next(last), last], place =>
        {
            Assert.Equal(At(first + (place * stride)), axis.Decode(place + random.NextDouble() - 0.5));
            Assert.Equal(place, axis.Encode(axis.Decode(place)));
        });

        double At(long digits) => double.Parse($"{digits}e{exponent}", CultureInfo.InvariantCulture);
    });

    [Theory]
    [InlineData(1.0 / 3, 1, 3)]
    [InlineData(0.1 * 3, 3, 10)]
    [InlineData(Math.PI / 7, Math.PI, 7)]
    public void A_computed_step_still_lands_on_its_max(double step, double max, int last)
    {
        var axis = new Axis(Variable.Real("x", 0, max) with { Step = step });

        Assert.Equal((last + 1, max), (axis.Levels, axis.Decode(axis.Upper)));
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public async Task Workers_are_asked_for_each_point_of_the_grid_once(string algorithm)
    {
        List<string> asked = [];
        Study study = StudyFile.Parse($$"""
            seed = 1
            objective.external = true
            search.algorithm = "{{algorithm}}"
            [variables]
            t = { min = 0.1, max = 0.45, step = 0.1, start = 0.30000000000000004 }
            n = { min = 5, max = 16, step = 5, type = "integer" }
            """);

        StudyResult result = await Optimizer.RunAsync(study, Answer, 1, cancellationToken: Cancellation);

        Assert.StartsWith("t = 0.3,", asked[0]);
        Assert.Equal(
            from t in "1234" from n in (int[])[10, 15, 5] select $"t = 0.{t}, n = {n}",
            asked.Order(StringComparer.Ordinal));
        Assert.Equal(StopReason.Exhausted, result.StopReason);
        Assert.Contains("""{"t":0.3,"n":5}""", result.ToJson());

        Answer Answer(Point point)
        {
            asked.Add(point.ToString());
            return Math.Abs(point["t"] - 0.31) + point["n"];
        }
    }

    [Fact]
    public void A_vector_finds_its_nearest_steps_also_after_being_stored()
    {
        Study study = StudyFile.Parse("""
            seed = 1
            objective.formula = "(x[1] - 3.3)^2 + (x[2] - 20)^2"
            variables.x = { min = 1, max = 9.9, step = 0.25, size = 2 }
            stop.evaluations = 2000
            """);

        StudyResult result = Optimizer.Run(StudyFile.Parse(StudyFile.ToJson(study)), null, Cancellation);

        Assert.Equal([3.25, 9.75], result.Best!.Variables.Vector("x"));
    }

    [Fact]
    public void A_fit_gives_no_standard_error_for_a_variable_with_a_step()
    {
        Study study = StudyFile.Parse("""
            seed = 1
            objective = { fit = "y ~ a*x + b", data = { x = [1, 2, 3, 4, 5], y = [3.1, 4.9, 7, 9.1, 10.9] } }
            variables = { a = { min = 0, max = 5, step = 0.5 }, b = [-5, 5] }
            stop.evaluations = 2000
            """);

        StudyResult result = Optimizer.Run(study, null, Cancellation);

        Assert.Equal(2, result.Best!.Variables["a"]);
        Assert.Equal(["b"], result.Fit!.StandardErrors.Keys);
    }

    [Theory]
    [InlineData(160, new[] { 0.75, 1.25, 1.75, 2.25, 2.75 })]
    [InlineData(2, new[] { 0.75, 1.75, 2.75 })]
    public void A_plot_shows_the_values_and_not_their_places(int cells, double[] edges)
    {
        Variable variable = Variable.Real("x", 1, 2.7) with { Step = 0.5 };
        var axis = new PlotAxis(Problem.Create(new FormulaObjective("x"), [variable]), 0);

        Assert.Equal(edges, axis.Divide(cells).Edges);
        Assert.Equal(2.5, axis.PlaceOf(3));
    }

    [Theory]
    [InlineData("min = 0, max = 1, step = 0", "x.step: The step must be a number above 0")]
    [InlineData("min = 0, max = 1, step = nan", "x.step: The step must be a number above 0")]
    [InlineData("min = 0, max = 1, step = 2", "x.step: The step, 2, is larger than the range")]
    [InlineData("min = 0, max = 1, step = 1e-13", "x.step: The step is too small for these bounds. Use 1e-12")]
    [InlineData("min = 1, max = 9, step = 2, scale = 'log'", "x.step: A step does not go with a log scale")]
    [InlineData("min = 1, max = 9, step = 0.5, type = 'integer'", "x.step: An integer variable needs a whole step")]
    [InlineData("min = 1, max = 9, step = 2, start = 4", "4, is not 1 plus a whole number of steps of 2")]
    [InlineData("choices = [1, 2], step = 1", "x.step: This key does not go with 'choices'")]
    public void A_step_that_makes_no_sense_is_refused(string keys, string expected) => Assert.Contains(
        expected,
        Assert.Throws<StudyException>(() => Optimizer.Run(
            StudyFile.Parse($"objective.formula = 'x'\nvariables.x = {{ {keys} }}"), null, Cancellation)).Message);
}
