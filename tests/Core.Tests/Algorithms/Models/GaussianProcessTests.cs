using ChaosOpt.Algorithms.Models.Bayes;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Tests.Algorithms.Models;

/// <summary>The parts of Bayesian optimization, on seeded random data.</summary>
public sealed class GaussianProcessTests
{
    private static readonly UnitCube Cube = new(new SearchSpace(
        [Variable.Real("x", 0, 1), Variable.Real("y", 0, 1), Variable.Choice("kind", "a", "b", "c")]));

    public static TheoryData<int> Seeds => [1, 2, 3, 4];

    [Theory, MemberData(nameof(Seeds))]
    public void The_gradient_of_the_fit_agrees_with_differences(int seed)
    {
        var random = new RandomStream(seed);
        List<double[]> points = Points(random, 10 * seed);
        var warp = new OutputWarp(points.ConvertAll(p => Response(p) - 2), isConstraint: seed % 2 == 0);
        var fit = new HyperparameterFit(Cube, points, warp, isNoisy: true);
        double[] at = [.. fit.Usual.Select(value => value + random.NextDouble(-0.5, 0.5))];
        new Hyperparameters(at).Skews[2] = 0;

        AssertGradient(fit.Cost, at, skipped: 5);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_gradient_of_the_acquisition_agrees_with_differences(int seed)
    {
        var random = new RandomStream(seed);
        GaussianProcess process = Trained(Points(random, 20));
        var acquisition = new Acquisition();
        acquisition.Improve(process, best: 1.5, curiosity: 0.7);
        acquisition.Require(process, sign: -1, limit: -2, power: 2);
        List<double[]> places = Points(random, 11);

        Assert.All(places, place => AssertGradient(acquisition.Cost, place, skipped: 2));
        Assert.All(
            places.Zip(acquisition.Costs(places)),
            each => Assert.Equal(1, acquisition.Cost(each.First, []) / each.Second, 1e-8));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void An_updated_factor_has_the_bits_of_a_new_one(int seed)
    {
        var random = new RandomStream(seed);
        List<double[]> points = Points(random, 40);
        GaussianProcess updated = Trained(points[..(7 * seed)]);
        updated.Add(Points(random, 1)[0], 1e-3);
        updated.Place(points);
        updated.Observe([.. points.Select(Response)]);

        Assert.All(Points(random, 5), place => Assert.Equal(Trained(points).Predict(place), updated.Predict(place)));
    }

    [Fact]
    public void A_fitted_model_predicts_within_its_own_error()
    {
        var random = new RandomStream(1);
        List<double[]> points = Points(random, 60);
        var model = new OutputModel();
        model.Update(points, new(points.ConvertAll(Response), false), new(Cube, Effort.Thorough, false, 60));

        double[] misses = [.. Points(random, 200).Select(place =>
        {
            (double value, double error) = model.Curve.Unwarp(model.Process.Predict(place), 0);
            Assert.Equal(Response(place), value, 0.1 * Response(place));
            return Math.Abs(value - Response(place)) / error;
        })];

        Assert.InRange(misses.Count(miss => miss < 3), 180, 200);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_region_that_fails_is_told_from_random_failures(int seed)
    {
        var random = new RandomStream(seed);
        List<double[]> points = Points(random, 100), places = Points(random, 100);
        var settings = new FitSettings(Cube, Effort.Thorough, false, 100);

        GaussianProcess edge = new CrashModel().Learn(points, [.. points.Select(p => p[0] < 0.6)], settings);
        GaussianProcess flaky = new CrashModel().Learn(points, [.. points.Select((_, i) => i % 5 > 0)], settings);

        Assert.InRange(places.Count(place => edge.Predict(place).Mean > 0 == place[0] < 0.6), 90, 100);
        Assert.InRange(places.Count(place => flaky.Predict(place).Mean > 0), 90, 100);
    }

    [Fact]
    public void A_full_archive_keeps_the_best_and_still_covers_the_box()
    {
        var random = new RandomStream(1);
        Candidate[] trials = [.. Points(random, 1000).Select(p => new Candidate(p, new Fitness(Response(p)), []))];
        List<Candidate> saved = [];

        new TrialArchive(Cube, saved, 100, isNoisy: false).Add(trials);

        Assert.InRange(saved.Count, 80, 100);
        Assert.Contains(trials.MinBy(trial => trial.Fitness), saved);
        Assert.All(trials, trial => Assert.Contains(
            saved, kept => UnitCube.SquaredDistance(kept.Position, trial.Position) < 0.4 * 0.4));
    }

    [Fact]
    public void The_minimizer_follows_a_valley_to_a_bound()
    {
        double[] x = [-1.2, 1, 7];

        new BoxMinimizer([-2, -2, 7], [0.5, 2, 7]) { Steps = 100, Tolerance = 1e-14 }.Minimize(Valley, x, [1, 1, 1]);

        Assert.Equal([0.5, 0.25, 7], x.Select(each => Math.Round(each, 5)));

        static double Valley(ReadOnlySpan<double> at, Span<double> gradient)
        {
            double across = at[1] - (at[0] * at[0]), along = at[0] - 1;
            double[] slopes = [(2 * along) - (400 * across * at[0]), 200 * across, 1];
            slopes.AsSpan(0, gradient.Length).CopyTo(gradient);
            return (100 * across * across) + (along * along) + at[2];
        }
    }

    private static double Response(double[] p) => Math.Exp(Math.Sin(3 * p[0]) + (p[1] * p[1]) + (0.1 * p[2]));

    private static List<double[]> Points(RandomStream random, int count) =>
        [.. Enumerable.Range(0, count)
            .Select(_ => new[] { random.NextDouble(), random.NextDouble(), random.NextIndex(3) })];

    private static GaussianProcess Trained(List<double[]> points)
    {
        var process = new GaussianProcess(new Kernel(new([-1, -0.5, 0.3, 0.4, -0.7, 0, 0.2, -6, 0])));
        process.Place(points);
        process.Observe([.. points.Select(Response)]);
        return process;
    }

    /// <summary>The coordinate that is skipped belongs to the categorical variable, and never moves.</summary>
    private static void AssertGradient(SmoothFunction function, double[] at, int skipped)
    {
        double[] gradient = new double[at.Length];
        function(at, gradient);
        foreach (int k in Enumerable.Range(0, at.Length).Where(k => k != skipped))
        {
            double difference = (Moved(k, 1e-6) - Moved(k, -1e-6)) / 2e-6;
            Assert.Equal(difference, gradient[k], 1e-4 * (1 + Math.Abs(difference)));
        }

        double Moved(int k, double step) => function([.. at.Select((value, i) => i == k ? value + step : value)], []);
    }
}
