using System.Globalization;
using ChaosOpt.Client.Programs;
using CsCheck;

namespace ChaosOpt.Cli.Tests.Programs;

public sealed class AnswerLineTests
{
    [Theory]
    [InlineData("  -1.5 ", -1.5)]
    [InlineData("+2", 2)]
    [InlineData(".5", 0.5)]
    [InlineData("5.", 5)]
    [InlineData("1.0D-03", 1e-3)]
    [InlineData("1d2", 100)]
    [InlineData("0.25-100", 0.25e-100)]
    [InlineData("1.5E+003", 1500)]
    [InlineData("""{"value": 1.5}""", 1.5)]
    [InlineData("""{"note": "run 1d2, \"7\"", "value": "1.5", "cost": 3, "constraints": null}""", 1.5)]
    [InlineData("""{"value": 1.0D-03, "constraints": [-.2, 0., 1.0D+00]}""", 1e-3, -0.2, 0.0, 1.0)]
    [InlineData("""{"value":1,"constraints":[-Infinity,2]}""", 1, double.NegativeInfinity, 2.0)]
    [InlineData("""{"value": 1, "constraints": -3}""", 1, -3.0)]
    public void Numbers_are_read_as_programs_print_them(string line, double value, params double[] constraints)
    {
        Answer answer = AnswerLine.Read(line);

        Assert.Equal(value, answer.Value);
        Assert.Equal(constraints, answer.Constraints);
    }

    [Theory]
    [InlineData("nan")]
    [InlineData("-nan")]
    [InlineData("inf")]
    [InlineData("-Infinity")]
    [InlineData("1e999")]
    [InlineData("""{"value": NaN}""")]
    [InlineData("""{"value": null}""")]
    [InlineData("""{"value": 1, "constraints": [nan]}""")]
    public void What_is_not_finite_is_a_failure(string line) => Assert.NotNull(AnswerLine.Read(line).Failure);

    [Theory]
    [InlineData("1,5", "not a comma")]
    [InlineData("1,234.5", "not a comma")]
    [InlineData("""{"value": 1,5}""", "not a comma")]
    [InlineData("1.5 2.5", "An answer is a number")]
    [InlineData("f = 1.5", "An answer is a number")]
    [InlineData("2026-123", "An answer is a number")]
    [InlineData("0x1d2", "An answer is a number")]
    [InlineData("[1.5]", "An answer is a number")]
    [InlineData("********", "An answer is a number")]
    [InlineData("""{"state": "done"}""", "no 'value'")]
    [InlineData("""{"value": true}""", "is not a number")]
    [InlineData("""{"value": "\ud800"}""", "An answer is a number")]
    [InlineData("""{"value": 1, "constraint": [2]}""", "Did you mean the key 'constraints'")]
    public void Anything_else_is_refused_with_its_cause(string line, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => AnswerLine.Read(line)).Message);

    [Fact]
    public void Further_numbers_are_outputs_and_may_stand_in_for_the_value()
    {
        Answer answer = AnswerLine.Read(
            """{"mass": 1.5D1, "note": "ok", "": 1, "bad": NaN, "constraint1": 2, "outputs": {"time": 3}}""",
            ["constraint1"]);

        Assert.Equal((double.NaN, null), (answer.Value, answer.Failure));
        Assert.Equal(
            new Dictionary<string, double> { ["mass"] = 15, ["constraint1"] = 2, ["time"] = 3 }, answer.Outputs);
    }

    [Fact]
    public void Every_number_reads_back_exactly_in_either_form() => Gen.Double.Where(double.IsFinite).Sample(
        number =>
        {
            string text = number.ToString("E16", CultureInfo.InvariantCulture);
            Assert.Equal(number, AnswerLine.Read(text.Replace('E', 'D')).Value);
            Assert.Equal([number], AnswerLine.Read($$"""{"value": 0, "constraints": [{{text}}]}""").Constraints);
        },
        seed: "0N0XIzNsQ0O2",
        iter: 1000);
}
