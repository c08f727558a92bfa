using ChaosOpt.Reproduction;
using ChaosOpt.Reproduction.Figures;

namespace ChaosOpt.Tests.Reproduction;

public sealed class PanelTests
{
    [Fact]
    public void Measured_densities_follow_their_formulas() => Assert.All(
        [MapPanels.LogisticDensity(), MapPanels.SkewTentDensity()],
        panel => Assert.All(
            panel.Series[0].Points.Skip(1).Zip(panel.Series[1].Points).ToArray()[1..^1],
            pair => Assert.InRange(pair.Second[1] / pair.First[1], 0.75, 1.25)));

    [Fact]
    public void The_skew_tents_exponent_follows_its_closed_form() => Assert.All(
        MapPanels.ExponentAgainstPeak().Series[0].Points,
        p => Assert.Equal((-p[0] * Math.Log(p[0])) - ((1 - p[0]) * Math.Log(1 - p[0])), p[1], 0.02));

    [Fact]
    public void No_pair_lies_in_a_blind_zone_and_a_second_orbit_leaves_fewer()
    {
        PlotPanel one = MapPanels.StackedOrbits(1), two = MapPanels.StackedOrbits(2);

        Assert.All(one.Series[0].Points, pair => Assert.Equal(4 * pair[0] * (1 - pair[0]), pair[1], 1e-5));
        Assert.InRange(two.Shaded.Count, 1, one.Shaded.Count - 1);
        Assert.DoesNotContain(two.Series[0].Points, pair =>
            two.Shaded.Any(zone => pair[0] > zone[0] && pair[1] > zone[1] && pair[0] < zone[2] && pair[1] < zone[3]));
    }

    [Fact]
    public void A_curve_falls_to_the_median_error_and_shares_keep_their_floor()
    {
        var method = new Method("caamm", "caamm", ("interval", 1)) { Evaluations = 3000, IsTraced = true };
        Measurement runs = new ReproductionRunner().Measure(PaperFunction.Benchmark("styblinski-tang", 10), method, 3);

        double[] errors = [.. RunPanels.Convergence([runs]).Series[0].Points.Select(point => point[1])];
        double[] shares = [.. RunPanels.Shares([runs]).Series[0].Points.Select(point => point[1])];

        Assert.Equal(errors.OrderDescending(), errors);
        Assert.Equal(1, errors[^1] / runs.Plain.MedianError.Value, 1e-5);
        Assert.All(shares, share => Assert.InRange(share, 0.3, 0.7));
        Assert.InRange(shares.Distinct().Count(), 5, 6);
    }
}
