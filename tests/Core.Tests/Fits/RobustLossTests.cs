using static ChaosOpt.Tests.Fits.SampleFits;
using static ChaosOpt.Tests.Seeded;

namespace ChaosOpt.Tests.Fits;

public sealed class RobustLossTests
{
    /// <summary>The figures are those of SciPy's least_squares, with twice its cost.</summary>
    [Theory]
    [InlineData("soft_l1", 7.99749776, 3.01538305, 0.81326793762)]
    [InlineData("huber", 7.99742023, 3.01329033, 0.82340468918)]
    [InlineData("cauchy", 8.00808873, 2.99729439, 0.083123169425)]
    public void A_decay_with_a_spike_agrees_with_SciPy(string loss, double a, double tau, double value)
    {
        Study study = StudyFile.Parse(StudyFile.ToJson(Read($"loss = '{loss}'\nloss_scale = 0.1")));

        StudyResult result = Optimizer.Run(study, null, Token);

        AssertNear(value, result.Best!.Value, 1e-9);
        AssertNear(a, result.Best.Variables.Slots[0], 1e-6);
        AssertNear(tau, result.Best.Variables.Slots[1], 1e-6);
        Assert.Empty(result.Fit!.Warnings);
    }

    [Theory]
    [InlineData("loss = 'tukey'", "'huber'")]
    [InlineData("loss = 'linear'", "Did you mean 'squared'")]
    [InlineData("loss = 'huber'\nloss_scale = 0", "positive")]
    [InlineData("loss = 'huber'\nloss_scale = nan", "loss_scale")]
    [InlineData("loss = 'huber'\nf_scale = 1", "Did you mean 'loss_scale'")]
    [InlineData("loss_scale = 2", "goes with a robust loss")]
    public void A_faulty_loss_is_refused(string keys, string cause) => Assert.Contains(
        cause, Assert.Throws<StudyException>(() => Optimizer.Run(Read(keys), null, Token)).Message);

    [Fact]
    public void The_plain_loss_leaves_the_definition_as_it_was() =>
        Assert.Equal(StudyFile.ToJson(Read("")), StudyFile.ToJson(Read("loss = 'squared'")));

    [Theory]
    [InlineData(FitLoss.SoftL1)]
    [InlineData(FitLoss.Huber)]
    [InlineData(FitLoss.Cauchy)]
    public void Standard_errors_match_the_scatter_of_repeated_fits(FitLoss loss)
    {
        List<double> deviations = [];
        ForSeeds(100, random =>
        {
            double[] x = Draw(random, 60, 0, 1), noise = Draw(random, 60, -0.2, 0.2);
            IEnumerable<double> y = x.Select((each, row) => each + (noise[row] * (row % 10 == 0 ? 100 : 1)));
            var data = FitData.FromColumns(("x", x), ("y", y));
            var fit = new FitObjective("y ~ a + b*x", data) { Loss = loss, LossScale = 0.2 };
            var study = new Study { Seed = 1, Objective = fit, Variables = AAndB, Stop = new() { Evaluations = 80 } };
            StudyResult result = Optimizer.Run(study, null, Token);
            deviations.Add((result.Best!.Variables.Slots[1] - 1) / result.Fit!.StandardErrors["b"]!.Value);
        });

        Assert.InRange(Math.Sqrt(deviations.Average(each => each * each)), 0.8, 1.25);
    }

    private static Study Read(string keys) => StudyFile.Parse($"""
        seed = 1
        [objective]
        fit = "y ~ a*exp(-x/tau)"
        data.x = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]
        data.y = [8.02, 5.7, 4.15, 2.9, 2.14, 1.49, 1.11, 4.9, 0.53, 0.42, 0.26, 0.22]
        {keys}
        [variables]
        a = [0, 20]
        tau = [0.1, 20]
        [stop]
        evaluations = 500
        """);
}
