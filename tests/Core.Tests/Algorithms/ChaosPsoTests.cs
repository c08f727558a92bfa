using ChaosOpt.Rounds;

namespace ChaosOpt.Tests.Algorithms;

public sealed class ChaosPsoTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void An_elite_that_finds_nothing_better_moves_to_its_last_chaotic_point(int steps)
    {
        // With no inertia and no pull, a flight leaves each particle where it is. Each call is worse than the last.
        var swarm = new Trials(
            "chaos-pso", ("particles", 5), ("chaos_steps", steps), ("inertia", 0), ("cognitive", 0), ("social", 0));
        int calls = 0;
        double[] x =
        [
            .. Recorded.Run(swarm.Study(19 + steps, Variable.Real("x", 0, 1)), _ => ++calls).Calls
                .Select(call => call.Point["x"]),
        ];

        // The start, a flight, the one elite's trials, four newcomers, and the second flight.
        Assert.Equal(x[..5], x[5..10]);
        Assert.Equal(x[9 + steps], x[14 + steps]);
    }

    [Fact]
    public async Task A_replay_of_the_first_release_gives_its_result()
    {
        StudyPlan plan = StudyPlan.Create(new Study
        {
            Seed = 3,
            Objective = new BenchmarkObjective("rosenbrock") { Dimension = 3 },
            Search = new SearchSettings { Algorithm = "chaos-pso", Islands = 1 },
            Stop = new StopRules { Evaluations = 3000 },
        });

        StudyResult result = await new LocalRun(plan.AsFirstRelease()).RunAsync(TestContext.Current.CancellationToken);

        Assert.Equal(1.0376944675721962, result.Best!.Value);
    }
}
