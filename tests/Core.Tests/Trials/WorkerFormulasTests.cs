using ChaosOpt.Problems;
using ChaosOpt.Rounds;

namespace ChaosOpt.Tests.Trials;

public sealed class WorkerFormulasTests
{
    [Fact]
    public void The_value_and_the_constraints_are_formulas_of_outputs_variables_and_lets()
    {
        Problem problem = ProblemOf(
            "outputs = ['mass', 'stress'], value = 'cost + value', let.cost = '2*mass + t', "
            + "constraints = ['stress <= 250', 't >= 1']");

        Answer completed = problem.Answers!.Complete(
            [3], new Answer(0.5, -7) { Outputs = Outputs(("mass", 10), ("stress", 260), ("time", 4)) });

        Assert.Equal(23.5, completed.Value);
        Assert.Equal([10, -2, -7], completed.Constraints);
        Assert.Equal((10, 4), (problem.Judge(completed).Violation, completed.Outputs["time"]));
    }

    [Theory]
    [InlineData("outputs = ['Mass'], value = 'Mass'", "no number for the output 'Mass'. Did you mean 'mass'?")]
    [InlineData("outputs = ['mass', 'stress'], value = 'mass'", "no number for the output 'stress'")]
    [InlineData("outputs = ['mass']", "has no value")]
    [InlineData("outputs = ['mass'], value = 'log(-mass)'", "infinite or not a number")]
    [InlineData("outputs = ['mass'], value = 'mass', constraints = 'sqrt(-mass) <= 1'", "constraint's formula")]
    public void An_answer_that_the_formulas_cannot_use_is_a_failure_that_keeps_its_outputs(string keys, string cause)
    {
        Answer completed =
            ProblemOf(keys).Answers!.Complete([3], Answer.FromOutputs(Outputs(("mass", 2), ("stress", double.NaN))));

        Assert.Contains(cause, completed.Failure);
        Assert.Equal(2, completed.Outputs["mass"]);
    }

    [Fact]
    public void An_output_named_value_stands_in_for_a_missing_one() => Assert.Equal(
        4, ProblemOf("noisy = false").Answers!.Complete([3], Answer.FromOutputs(Outputs(("value", 4)))).Value);

    [Theory]
    [InlineData("outputs = ['t']", "objective.outputs", "is a variable too")]
    [InlineData("outputs = ['m', 'm']", "objective.outputs", "listed twice")]
    [InlineData("outputs = ['m'], let.m = 1", "objective.outputs", "is a let too")]
    [InlineData("outputs = ['']", "objective.outputs", "name needs")]
    [InlineData("outputs = ['mass'], value = 'mas'", "objective.value", "mass")]
    public void Names_that_clash_or_are_unknown_are_refused(string keys, string key, string cause)
    {
        StudyException error = Assert.Throws<StudyException>(() => ProblemOf(keys));

        Assert.Equal(key, error.Key);
        Assert.Contains(cause, error.Cause);
    }

    [Fact]
    public async Task A_delegate_that_answers_with_outputs_finds_the_constrained_optimum_and_reports_them()
    {
        StudyResult result = await Optimizer.RunAsync(
            StudyOf("outputs = ['mass', 'stress'], value = 'mass', constraints = 'stress <= 150'"),
            point => Answer.FromOutputs(Outputs(("mass", 7.8 * point["t"]), ("stress", 300 / point["t"]), ("more", 1))),
            cancellationToken: TestContext.Current.CancellationToken);

        Solution best = result.Best!;
        Assert.InRange(best.Variables["t"], 2 - 1e-9, 2.01);
        Assert.Equal(
            Outputs(("mass", best.Value), ("stress", 300 / best.Variables["t"]), ("more", 1)), best.Outputs);
    }

    private static Dictionary<string, double> Outputs(params (string, double)[] outputs) => outputs.ToDictionary();

    private static Study StudyOf(string keys) => StudyFile.Parse(
        $"seed = 1\nvariables.t = [1, 5]\nstop.evaluations = 300\nobjective = {{ external = true, {keys} }}");

    private static Problem ProblemOf(string keys) => StudyPlan.ProblemOf(StudyOf(keys));
}
