using ChaosOpt.Problems;
using static ChaosOpt.Tests.Fits.SampleFits;

namespace ChaosOpt.Tests.Fits;

public sealed class TieTests
{
    /// <summary>Rows come 20 to a unit of x, so 17, 23 and 97 are among the aliases of 3.</summary>
    private static readonly ModelFits Aliased = new(
        "a*sin(2*pi*f*x + p)*exp(-x/tau)",
        x => 2 * Math.Sin((Math.Tau * 3 * x) + 0.4) * Math.Exp(-x / 1.5),
        0.05,
        [("a", -10, 10, 2), ("f", 0, 100, 3), ("p", -20, 20, 0.4), ("tau", 0.1, 10, 1.5)]);

    [Theory]
    [InlineData(1, 2, 3, 0.4, 6000L)]
    [InlineData(3, 2, 3, 0.4, 6000L)]
    [InlineData(1, -2, 43, 0.4 + Math.PI, null)]
    [InlineData(2, 2, 23, 0.4 - Math.Tau, null)]
    public void The_alias_sign_and_phase_of_the_start_are_kept(int islands, double a, double f, double p, long? budget)
    {
        for (int seed = 1; seed <= 3; seed++)
        {
            Study study = Started(Aliased.Study(200, seed), a, f, p - 0.3, 1) with
            {
                Search = new() { Islands = islands },
                Stop = new() { Evaluations = budget },
            };

            StudyResult result = Optimizer.Run(study, null, Token);

            double[] found = result.Best!.Variables.Slots.ToArray();
            Assert.All(new[] { a, f, p, 1.5 }.Zip(found), pair => Assert.Equal(pair.First, pair.Second, 0.15));
            Assert.Equal(Problem.Create(study.Objective, study.Variables).ValueAt(found), result.Best.Value);
            Assert.Equal(result.Best.Value, result.History[^1].Value);
            Assert.Contains("equally well", Assert.Single(result.Fit!.Warnings));
        }
    }

    [Theory]
    [InlineData(100, 1.5, 0.5)]
    [InlineData(20_000, 1.5, 0.5)]
    [InlineData(20_000, 0.5, 1.5)]
    public void Terms_keep_the_order_of_the_start(int rows, double b, double d)
    {
        Study study = Started(ModelFits.TwoDecays.Study(rows, seed: 1), 2, b, 2, d);

        StudyResult result = Optimizer.Run(study, null, Token);

        Assert.Equal(b > d, result.Best!.Variables.Slots[1] > result.Best.Variables.Slots[3]);
        Assert.Contains("equally well", Assert.Single(result.Fit!.Warnings));
    }

    [Fact]
    public void A_start_does_not_outweigh_a_better_fit()
    {
        Study study = Started(ModelFits.Peaks.Study(2000, seed: 1), 0, 1, 0.1, 0.01, 1, 9.9, 0.01);

        Assert.InRange(Optimizer.Run(study, null, Token).Best!.Value, 0, ModelFits.Peaks.TrueValue(study));
    }

    [Fact]
    public void With_no_start_ties_are_warned_of_and_a_single_minimum_is_not()
    {
        StudyResult aliased = Optimizer.Run(Aliased.Study(200, seed: 1), null, Token);
        StudyResult single = Optimizer.Run(ModelFits.Decay.Study(200, seed: 1), null, Token);
        StudyResult exact = Optimizer.Run((ModelFits.Decay with { Noise = 0 }).Study(200, seed: 1), null, Token);

        Assert.Contains("Choose one with a start", Assert.Single(aliased.Fit!.Warnings));
        Assert.Empty(single.Fit!.Warnings);
        Assert.Empty(exact.Fit!.Warnings);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_far_alias_does_not_win_by_its_rounding(bool hasStart)
    {
        for (int seed = 1; seed <= 3; seed++)
        {
            Study study = Aliased.Study(200, seed);
            Variable open = Variable.Real("f", 0, double.PositiveInfinity) with { Start = hasStart ? [3] : [] };
            study = study with { Variables = [.. study.Variables.Select(each => each.Name == "f" ? open : each)] };

            StudyResult result = Optimizer.Run(study, null, Token);

            Assert.Equal(3, result.Best!.Variables.Slots[1], 0.05);
            Assert.Contains("equally well", Assert.Single(result.Fit!.Warnings));
        }
    }

    private static Study Started(Study study, params double[] start) =>
        study with { Variables = [.. study.Variables.Zip(start, (variable, x) => variable with { Start = [x] })] };
}
