using System.Text;
using ChaosOpt.Files;
using ChaosOpt.Rounds;

namespace ChaosOpt.Tests.Space;

public sealed class BooleanChoiceTests
{
    private const string Cooler = """
        seed = 1
        objective.formula = "if(cooled, 1, 5) + fans[1] + (fans[2] == false)"
        stop.evaluations = 200
        [variables]
        cooled = { choices = [true, false], start = false }
        fans = { choices = [false, true], size = 2 }
        """;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void They_are_numbers_in_formulas_and_Booleans_in_results()
    {
        Study stored = StudyFile.Parse(StudyFile.ToJson(StudyFile.Parse(Cooler)));

        string json = Optimizer.Run(stored, null, Cancellation).ToJson();
        Point best = StudyResult.FromJson(json).Best!.Variables;

        Assert.Contains("""{"cooled":true,"fans":[false,true]}""", json);
        Assert.Equal("cooled = true, fans = [false, true]", best.ToString());
        Assert.Equal((true, 1), (best.Flag("cooled"), best["cooled"]));
        Assert.Equal([false, true], best.Values("fans").Select(value => value.Flag));
        Assert.EndsWith("with Flag.", Assert.Throws<InvalidOperationException>(() => best.Text("cooled")).Message);
        Assert.EndsWith("with Values.", Assert.Throws<InvalidOperationException>(() => best.Flag("fans")).Message);
    }

    [Fact]
    public void Points_to_evaluate_may_hold_them_as_Booleans_or_as_numbers()
    {
        var reader = new PointsReader(StudyPlan.ProblemOf(StudyFile.Parse(Cooler)).Layout);
        using var line = new MemoryStream(Encoding.UTF8.GetBytes("""{"cooled": true, "fans": [false, 1]}"""));

        Assert.Equal([1, 0, 1], reader.Read(line, "p").Single());
    }

    [Theory]
    [InlineData("{ choices = [true, 0] }", "or true and false")]
    [InlineData("{ choices = [true, true] }", "The choice true is listed twice")]
    [InlineData("{ choices = [0, 1], start = true }", "true, is not one of its choices")]
    [InlineData("[true, false]", "write { choices = [...] }")]
    [InlineData("{ type = 'bool' }", "Write x = { choices = [true, false] }")]
    public void A_mistake_is_named(string variable, string expected) => Assert.Contains(
        expected,
        Assert.Throws<StudyException>(() =>
            StudyPlan.Create(StudyFile.Parse($"objective.formula = 'x'\nvariables.x = {variable}"))).Message);
}
