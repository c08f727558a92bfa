using ChaosOpt.Comparisons.RankTests;
using ChaosOpt.Reproduction;

namespace ChaosOpt.Tests.Reproduction;

public sealed class VerdictTests
{
    private static readonly double[] Low = [1, 2, 3, 4, 5, 6], High = [11, 12, 13, 14, 15, 16];
    private static readonly PairedScores
        Won = new("a", Low, High), Lost = new("b", High, Low), Tied = new("c", Low, Low);

    [Theory]
    [InlineData(2, 12.706)]
    [InlineData(7, 2.447)]
    [InlineData(10, 2.262)]
    [InlineData(30, 2.045)]
    public void A_mean_has_Students_interval(int runs, double quantile) =>
        Assert.Equal(5 + quantile, Statistics.Mean(5, Math.Sqrt(runs), runs).High, 1e-3);

    [Theory]
    [InlineData(50, 100, 40.38, 59.62)]
    [InlineData(100, 100, 96.30, 100)]
    [InlineData(0, 10, 0, 27.75)]
    public void A_rate_has_Wilsons_interval(double percent, int runs, double low, double high)
    {
        Assert.Equal(low, Statistics.Percent(percent, runs).Low, 0.01);
        Assert.Equal(high, Statistics.Percent(percent, runs).High, 0.01);
    }

    [Fact]
    public void The_median_of_30_lies_between_the_10th_and_the_21st() =>
        Assert.Equal(new Estimate(15.5, 10, 21), Statistics.Median(Enumerable.Range(1, 30).Select(i => 31.0 - i)));

    [Fact]
    public void The_rank_score_allows_for_ties()
    {
        // U = 0 against a mean of 18 and a variance of 39.
        Assert.Equal(-18 / Math.Sqrt(39), new RankSumTest(Low, High).Score, 1e-12);

        // U = 1 against a mean of 4.5; a tie of three takes the variance from 5.25 to 4.65.
        Assert.Equal(-3.5 / Math.Sqrt(4.65), new RankSumTest([1, 2, 2], [2, 3, 4]).Score, 1e-12);
        Assert.Equal(0, new RankSumTest([0, 0], [0, 0]).Score);
    }

    [Fact]
    public void A_figure_agrees_only_where_the_intervals_meet()
    {
        var published = new Estimate(10, 9, 11);
        Assert.Equal(Agreement.Agrees, Verdicts.Compare(new(12, 10.9, 13), published, higherIsBetter: false));
        Assert.Equal(Agreement.Worse, Verdicts.Compare(new(12, 11.1, 13), published, higherIsBetter: false));
        Assert.Equal(Agreement.Better, Verdicts.Compare(new(12, 11.1, 13), published, higherIsBetter: true));
        Assert.Equal(Agreement.Better, Verdicts.Compare(new(8, 7, 8.9), published, higherIsBetter: false));
        Assert.Equal(Agreement.Agrees, Verdicts.Compare(Estimate.Exactly(4e-16), Estimate.Exactly(0), false));
    }

    [Fact]
    public void A_claim_needs_most_cases_and_no_defeat()
    {
        Assert.Equal(Support.Holds, Verdicts.Beats("", Won, Won, Tied).Verdict);
        Assert.Equal(Support.NotShown, Verdicts.Beats("", Won, Tied).Verdict);
        Assert.Equal(Support.Fails, Verdicts.Beats("", Won, Won, Lost).Verdict);
        Assert.Equal(Support.Holds, Verdicts.MostlyBeats("", [Won, Won, Lost]).Verdict);
        Assert.Equal("better on a; no difference on c; worse on b", Verdicts.Beats("", Lost, Tied, Won).Evidence);
    }

    [Fact]
    public void A_lead_is_not_refuted_by_losses_that_the_paper_concedes()
    {
        Assert.Equal(Support.Holds, Verdicts.Leads("", [Won, Won, Lost, Tied], []).Verdict);
        Assert.Equal(Support.Fails, Verdicts.Leads("", [Lost, Tied], []).Verdict);
        Assert.Equal(Support.NotShown, Verdicts.Leads("", [Lost, Tied], [Lost.Name]).Verdict);
    }

    [Theory]
    [InlineData(5, 1, "Holds")]
    [InlineData(5, 2, "NotShown")]
    [InlineData(5, 3, "Fails")]
    [InlineData(4, 1, "NotShown")]
    public void A_claim_against_a_published_figure_follows_that_figure(int runs, double measured, string verdict)
    {
        var row = new ResultRow("f", "a", Metric.MeanValue)
        {
            Runs = runs,
            Published = Estimate.Exactly(2),
            Measured = Estimate.Exactly(measured),
        };

        Assert.Equal(verdict, $"{Verdicts.AgainstPublished("", Agreement.Better, row).Verdict}");
    }

    [Fact]
    public void A_difference_of_rates_has_Newcombes_interval()
    {
        // 56 of 70 against 48 of 80.
        Estimate gain = Statistics.Difference(Statistics.Percent(80, 70), Statistics.Percent(60, 80));

        Assert.Equal((20, 5.24, 33.39), (gain.Value, Math.Round(gain.Low, 2), Math.Round(gain.High, 2)));
    }

    [Fact]
    public void The_cost_of_a_success_counts_failed_runs_and_its_interval_covers_the_truth()
    {
        // A run costs 10 if it succeeds, as one in four does, and 100 if not.
        var random = new Random(1);
        int covered = Enumerable.Range(0, 400).Count(_ => Statistics.CostOfSuccess(
            [.. Enumerable.Range(0, 200).Select(_ => random.Next(4) == 0 ? (10.0, true) : (100.0, false))])
            is { Low: <= 310, High: >= 310 });

        Assert.Equal(310, Statistics.CostOfSuccess([(10, true), (100, false), (100, false), (100, false)]).Value);
        Assert.InRange(covered, 365, 395);
    }

    [Fact]
    public void Too_few_runs_show_nothing()
    {
        Assert.Equal(Support.Holds, Verdicts.IsAsGood("", Tied).Verdict);
        Assert.Equal(Support.NotShown, Verdicts.IsAsGood("", new PairedScores("d", [8, 9], [1, 2])).Verdict);
        Assert.Equal(Support.NotShown, Verdicts.AtLeast("", 3, ("a", new(4, 2, 6))).Verdict);
        Assert.Equal(Support.NotShown, Verdicts.AtLeast("", 3, ("a", null)).Verdict);
        Assert.Equal(Support.Fails, Verdicts.AtLeast("", 3, ("a", new(2, 1, 2.9))).Verdict);
    }
}
