using ChaosOpt.Algorithms.Papers.Viloc;
using ChaosOpt.Space;

namespace ChaosOpt.Tests.Algorithms;

public sealed class VilocTests
{
    private static readonly SearchSpace Space = new([Variable.Real("x", -10, 10)]);

    [Fact]
    public void Beta_blends_the_memory_with_the_size_of_u() => Assert.Equal(0.5, Viloc.Beta(0.75, 0.2, -0.6), 1e-15);

    // On [−4, 6] with s = 0.2, s·w is 2. With x = 1: a′ = −1, b′ = 4, â = −2 and b̂ = 0.8·2 − 1 = 0.6.
    [Theory]
    [InlineData(1, false, -1, 4)]
    [InlineData(1, true, -1.5, 2.3)]
    [InlineData(-9, false, -10, 4)]
    [InlineData(9, false, 7, 4)]
    public void The_published_interval_moves_as_printed(double x, bool oppositeWon, double a, double b)
    {
        var interval = new WorkingInterval { A = [-4], B = [6] };
        interval.Move(Space, 0, x, 0.2, oppositeWon);

        Assert.Equal(a, interval.A[0], 1e-14);
        Assert.Equal(b, interval.B[0], 1e-14);
    }

    [Theory]
    [InlineData(1, 0.8, -3, 5)]
    [InlineData(9, 0.8, 2, 10)]
    [InlineData(-9, 1, -10, 0)]
    [InlineData(1, 1e-12, -10, 10)]
    public void A_centred_interval_slides_inside_and_opens_after_collapsing(double x, double factor, double a, double b)
    {
        var interval = new WorkingInterval { A = [-4], B = [6] };
        interval.Centre(Space, [x], factor);

        Assert.Equal((a, b), (interval.A[0], interval.B[0]));
    }

    [Fact]
    public void The_middle_is_its_own_opposite_despite_rounding()
    {
        var interval = new WorkingInterval { A = [0.1], B = [0.2] };

        Assert.Equal(0.15, interval.Opposite(0, 0.15));
        Assert.Equal(0.18, interval.Opposite(0, 0.12), 1e-15);
    }

    [Fact]
    public void A_coarse_iteration_tries_a_chaotic_point_the_contraction_and_the_opposite()
    {
        Study study = new Trials("viloc").Study(4, Variable.Real("x", 0, 10) with { Start = [8] });
        double[] x = [.. Recorded.Run(study, p => Math.Abs(p["x"] - 8)).Calls.Select(call => call.Point["x"])];

        Assert.Equal(8 * (x[1] / 10), x[2], 1e-14);
        Assert.Equal(2, x[3]);
    }

    [Fact]
    public void The_published_zeros_need_the_contraction_and_an_optimum_at_the_origin()
    {
        var published = new Trials("viloc");

        Assert.Equal((0, 0), (published.Median("sphere", false), published.Median("rastrigin", false)));
        Assert.InRange(published.Median("sphere", shifted: true), 2e-4, 4e-3);
        Assert.InRange(published.Median("rastrigin", shifted: true), 20, 70);
        Assert.InRange(new Trials("viloc", ("contraction", false)).Median("sphere", false), 2e-4, 4e-3);
    }

    [Fact]
    public void The_shift_invariant_variant_finds_a_shifted_optimum()
    {
        var few = new Trials("viloc", ("variant", "shift-invariant"));
        var all = new Trials("viloc", ("variant", "shift-invariant"), ("few_coordinates", false));

        Assert.InRange(few.Median("sphere", shifted: true), 0, 1e-22);
        Assert.InRange(all.Median("sphere", shifted: true), 0, 1e-19);
        Assert.InRange(few.Median("rastrigin", shifted: true), 0, 2);
        Assert.InRange(all.Median("rastrigin", shifted: true), 10, 50);
    }
}
