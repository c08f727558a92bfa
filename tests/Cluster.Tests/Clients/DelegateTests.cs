using System.Globalization;
using System.Text.RegularExpressions;
using ChaosOpt.Client;
using static ChaosOpt.Tests.Trials.WorkerStudies;

namespace ChaosOpt.Cluster.Tests.Clients;

public sealed class DelegateTests(LoneSilo silo) : IClassFixture<LoneSilo>
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_delegate_and_ask_and_tell_give_on_a_silo_what_they_give_in_process()
    {
        Study study = Stepped("pso", 120);
        string expected = Essence(await Optimizer.RunAsync(study, Steps, 1, null, Token));

        StudyResult result = await silo.Client.RunAsync(study, Steps, parallelism: 8, Token);
        Assert.Equal(expected, Essence(result));

        await silo.Client.DeleteAsync(result.Id, Token);
        StudyState state = await silo.Client.SubmitAsync(study, Token);
        await using TrialSession session = await silo.Client.JoinAsync(state.Id, Token);
        while (await session.AskAsync(50, Token) is [_, ..] trials)
        {
            await Task.WhenAll(trials.Reverse().Select(trial => session.TellAsync(trial, Steps(trial.Point), Token)));
        }

        Assert.Equal(expected, Essence(await session.Result));
    }

    [Fact]
    public async Task The_example_tunes_its_controller_alike_in_process_and_on_a_silo()
    {
        string[] outputs = await Task.WhenAll(RunExampleAsync(), RunExampleAsync(silo.Gateway));

        Assert.Equal(outputs[0], outputs[1]);

        string error = Regex.Match(outputs[0], "^After 600 simulations the error is ([0-9.]+),").Groups[1].Value;
        Assert.InRange(double.Parse(error, CultureInfo.InvariantCulture), 1, 1.5);
    }

    [Fact]
    public async Task The_example_of_an_algorithm_conforms_and_wins_its_comparison()
    {
        using var example = new CliProcess([CliProcess.Dotnet, BuildPath.Of("AlgorithmExample")], ".");

        string[] lines = (await example.EndAsync()).Expect(0).Lines;

        Assert.Equal("It conforms.", lines[0]);
        Assert.Contains("one-plus-one", lines[1]);
    }

    [Fact]
    public async Task A_users_algorithm_or_function_is_not_sent_to_a_silo()
    {
        var own = new SearchSettings { Algorithm = "de", Proposer = _ => null! };
        Study formula = Smooth("de", 10) with { Objective = new FormulaObjective("n + m") };
        var experiment = new Experiment { Algorithms = [new("de")], Problems = [new("sum", formula)] };
        ExperimentProblem function = new("f", formula with { Objective = new FunctionObjective(_ => 1) });
        Func<Task>[] submissions =
        [
            () => silo.Client.SubmitAsync(formula with { Search = own }, Token),
            () => silo.Client.RunAsync(Smooth("de", 10) with { Search = own }, Steps, 1, Token),
            () => silo.Client.Experiments.SubmitAsync(experiment with { Algorithms = [new("a", own)] }, null, Token),
            () => silo.Client.Experiments.SubmitAsync(experiment with { Problems = [function] }, null, Token),
        ];
        foreach (Func<Task> submit in submissions)
        {
            Assert.Contains("never run users' code", (await Assert.ThrowsAsync<StudyException>(submit)).Message);
        }
    }

    private static async Task<string> RunExampleAsync(params string[] arguments)
    {
        using var example = new CliProcess([CliProcess.Dotnet, BuildPath.Of("DelegateExample"), .. arguments], ".");
        return (await example.EndAsync()).Expect(0).Output;
    }
}
