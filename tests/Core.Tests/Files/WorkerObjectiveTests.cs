using ChaosOpt.Rounds;

namespace ChaosOpt.Tests.Files;

public sealed class WorkerObjectiveTests
{
    private const string Variables = "variables = { r = [0, 1], x = { min = 0, max = 1, size = 2 } }\n";

    [Fact]
    public void A_command_is_stored_with_all_its_keys()
    {
        Study study = StudyFile.Parse(
            Variables + "objective = { command = ['sim', 3], timeout = '1.5m', persistent = true, noisy = true }");

        var command = (CommandObjective)StudyFile.Parse(StudyFile.ToJson(study)).Objective;

        Assert.Equal(["sim", "3"], command.Command);
        Assert.Equal((TimeSpan.FromSeconds(90), true, true), (command.Timeout, command.Persistent, command.Noisy));
    }

    [Theory]
    [InlineData("objective.noisy")]
    [InlineData("search.noisy")]
    [InlineData("noisy")]
    public void Noise_may_be_stated_in_any_likely_place(string key)
    {
        Study study = StudyFile.Parse($"{Variables}objective.external = true\n{key} = true");
        Assert.True(((ExternalObjective)StudyFile.Parse(StudyFile.ToJson(study)).Objective).Noisy);
    }

    [Theory]
    [InlineData("command = 'python3 sim.py'", "objective.command", "no shell")]
    [InlineData("command = []", "objective.command", "needs a program")]
    [InlineData("command = ['./sim-{r}']", "objective.command[1]", "not in the program's name")]
    [InlineData("command = ['sim', '{x[3]}']", "objective.command[2]", "from 1 to 2")]
    [InlineData("command = ['sim', '{r[1]}']", "objective.command[2]", "not a vector")]
    [InlineData("command = ['sim', '{r}'], persistent = true", "objective.command[2]", "starts once")]
    [InlineData("command = ['sim'], timeout = 0", "objective.timeout", "above 0")]
    [InlineData("external = false", "objective.external", "Leave it out")]
    [InlineData("external = true, timeout = 5", "objective.timeout", "goes with 'command'")]
    [InlineData("formula = 'r', noisy = true", "objective.noisy", "goes with 'command' or 'external'")]
    public void A_mistake_is_refused_before_any_call(string keys, string key, string cause)
    {
        StudyException error = Assert.Throws<StudyException>(
            () => StudyPlan.Create(StudyFile.Parse($"{Variables}objective = {{ {keys} }}")));

        Assert.Equal(key, error.Key);
        Assert.Contains(cause, error.Cause);
    }
}
