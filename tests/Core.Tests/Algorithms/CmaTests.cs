using System.Numerics;
using ChaosOpt.Algorithms.Cma;
using ChaosOpt.Numerics;

namespace ChaosOpt.Tests.Algorithms;

public sealed class CmaTests
{
    [Fact]
    public void The_rates_for_ten_variables_are_the_tutorials()
    {
        var p = new CmaParameters(10, CmaParameters.UsualPopulation(10), diagonal: false);

        Assert.Equal((10, 5), (p.Weights.Length, p.Parents));
        Assert.Equal(
            [0.45627, 3.16730, 0.28443, 0.29499, 0.01528, 3.08473],
            [p.Weights[0], p.MuEff, p.Cs, p.Cc, p.C1, p.ExpectedLength],
            (a, b) => Math.Abs(a - b) < 1e-5);
        Assert.Equal(0, p.C1 + (p.CMu * p.Weights.Sum()), 1e-15);
    }

    [Fact]
    public void Samples_are_standard_normal_in_mirrored_pairs_at_right_angles()
    {
        var (samples, z) = (new MirroredSamples(6, 8), new LaneMatrix(6, 8));
        var random = new RandomLanes(new RandomStream(1));
        var drawn = new List<double>();
        for (int generation = 0; generation < 5000; generation++)
        {
            samples.Draw(random, z);
            drawn.Add(z[2, 3]);
        }

        Assert.Equal(0, Enumerable.Range(0, 6).Sum(j => z[j, 1] * z[j, 3]), 1e-12);
        Assert.All(Enumerable.Range(0, 6), j => Assert.Equal(-z[j, 1], z[j, 5]));
        Assert.Equal(1, drawn.Average(x => x * x), 0.06);
        Assert.Equal(3, drawn.Average(x => Math.Pow(x, 4)), 0.4);
    }

    [Fact]
    public void Folding_keeps_the_middle_and_brings_any_number_inside() => Seeded.ForSeeds(1000, random =>
    {
        double low = 100 * (random.NextDouble() - 0.5), width = Math.Pow(10, random.Next(-3, 4));
        double share = Math.Pow(10, random.Next(0, 4)) * (random.NextDouble() - 0.3), x = low + (share * width);
        Span<Vector<double>> lanes = [new(x)];

        BoundTransform.Into(lanes, low, low + width, width);

        Assert.InRange(lanes[0][0], low, low + width);
        Assert.True(share is < 0.051 or > 0.949 || lanes[0][0] == x);
    });

    [Theory]
    [InlineData("bbob-f10", 10, 7000)]
    [InlineData("bbob-f5", 10, 3000)]
    [InlineData("bbob-f2", 120, 80_000)]
    public void It_learns_a_rotated_valley_a_corner_and_many_scales(string function, int dimension, long budget) =>
        Assert.InRange(new Trials("cma-es").Errors(new(function) { Dimension = dimension }, 3, budget)[1], 0, 1e-8);

    [Fact]
    public void Growing_populations_solve_what_equal_restarts_do_not()
    {
        static double Error(string restarts) =>
            new Trials("cma-es", ("restarts", restarts)).Errors(new("bbob-f17") { Dimension = 10 }, 3, 50_000)[1];

        Assert.InRange(Error("ipop"), 0, 1e-8);
        Assert.InRange(Error("same"), 1e-7, 1);
    }

    [Theory]
    [InlineData("cma-es")]
    [InlineData("shade")]
    public void Whole_numbers_reach_their_optimum_beside_real_ones(string algorithm)
    {
        Variable[] variables =
            [Variable.Whole("n", -20, 20) with { Size = 6 }, Variable.Real("x", -5, 5) with { Size = 4 }];
        var objective = new FormulaObjective("sum(i, 1, 6, 10^(1 - i)*(n[i] - i)^2) + sum(i, 1, 4, (x[i] - 1)^2)");
        Study study = new Trials(algorithm).Study(20_000, variables) with { Objective = objective };

        Solution best = Optimizer.Run(study, null, TestContext.Current.CancellationToken).Best!;

        Assert.Equal([1, 2, 3, 4, 5, 6], best.Variables.Vector("n"));
        Assert.InRange(best.Value, 0, 1e-10);
    }
}
