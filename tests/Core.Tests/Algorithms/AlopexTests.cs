using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Chaos;
using ChaosOpt.Space;

namespace ChaosOpt.Tests.Algorithms;

public sealed class AlopexTests
{
    private static readonly Variable X = Variable.Real("x", -50, 50) with { Start = [10] };

    [Theory]
    [InlineData(2, 2, 0.2689414213699951)]
    [InlineData(-1, 0.5, 0.8807970779778823)]
    [InlineData(5, 0, 0.5)]
    [InlineData(1e300, 1e-300, 1.928749847963918e-22)]
    public void The_chance_to_go_up_is_logistic(double correlation, double temperature, double chance) =>
        Assert.Equal(chance, AlopexWalk.UpProbability(correlation, temperature), chance * 1e-14);

    [Fact]
    public void A_gain_is_in_violation_before_value_and_never_NaN()
    {
        Assert.Equal(3, Incumbent.Gain(new Fitness(5), new Fitness(2)));
        Assert.Equal(-0.5, Incumbent.Gain(new Fitness(5), new Fitness(2, 0.5)));
        Assert.Equal(double.PositiveInfinity, Incumbent.Gain(Fitness.Failed, new Fitness(2, 0.5)));
        Assert.Equal(0, Incumbent.Gain(Fitness.Failed, Fitness.Failed));
    }

    [Fact]
    public void A_step_shrinks_at_each_reversal_and_the_walk_ends_after_its_steps()
    {
        var trials = new Trials("alopex", ("restart", false), ("shrink", 0.5), ("steps", 20));
        double[] moves = Moves(Recorded.Run(trials.Study(999, X), p => p["x"] * p["x"]));

        Assert.Equal((20, 1), (moves.Length, Math.Abs(moves[0])));
        Assert.Contains(moves, move => move * moves[0] < 0);
        Assert.All(moves.Zip(moves.Skip(1)), pair => Assert.Contains(pair.Second / pair.First, new[] { 1, -0.5 }));
    }

    [Fact]
    public void On_a_slope_it_goes_down_with_the_chance_of_unit_correlation()
    {
        // Every |Δ| equals T here, so the chance is 1/(1 + 1/e) = 0.731.
        var trials = new Trials("alopex", ("steps", 5000), ("step_length", 1e-5));
        double[] moves = Moves(Recorded.Run(trials.Study(5001, X), p => p["x"]));

        Assert.InRange(moves.Count(move => move < 0) / 5000.0, 0.71, 0.75);
    }

    [Fact]
    public void It_turns_back_from_a_failed_point()
    {
        Recorded run = Recorded.Run(new Trials("alopex").Study(300, X), p => p["x"] < 5 ? double.NaN : p["x"]);

        Assert.Equal(4, run.Calls.Min(call => call.Point["x"]));
    }

    [Fact]
    public void The_hybrid_seeds_its_orbit_from_the_start_and_ends_after_its_least_rounds()
    {
        // The start is X = 123456789 of the skew tent.
        Variable x = Variable.Real("x", 0, SkewTent.States) with { Start = [123456789] };
        Recorded run = Recorded.Run(new Trials("chaos-alopex", ("restart", false)).Study(99_999, x), _ => 1);

        Assert.Equal([260264454, 548674450], run.Calls.Skip(1).Take(2).Select(call => Math.Round(call.Point["x"])));
        Assert.Equal((1 + (21 * 600), StopReason.Converged), (run.Calls.Count, run.Result.StopReason));
    }

    [Theory]
    [InlineData("rosenbrock", 2, 2.048)]
    [InlineData("goldstein-price", 2, 2)]
    [InlineData("styblinski-tang-100", 4, 10)]
    public void The_hybrid_solves_the_functions_of_its_paper(string function, int dimension, double bound)
    {
        var trials = new Trials("chaos-alopex", ("restart", false));

        Assert.InRange(trials.Successes(function, dimension, bound, 0.01), 95, 100);
    }

    private static double[] Moves(Recorded run) =>
        [.. run.Calls.Zip(run.Calls.Skip(1), (from, to) => to.Point["x"] - from.Point["x"])];
}
