using ChaosOpt.Benchmarks;
using ChaosOpt.Numerics;

namespace ChaosOpt.Tests.Benchmarks;

public sealed class BenchmarkCatalogueTests
{
    [Theory]
    [InlineData("Rastrigin", "rastrigin")]
    [InlineData("SIX_HUMP_camel", "six-hump-camel")]
    [InlineData("BBOB_F01", "bbob-f1")]
    [InlineData("bbob-f10", "bbob-f10")]
    public void A_name_is_found_as_people_type_it(string typed, string name) =>
        Assert.Equal(name, BenchmarkCatalogue.Find(typed).Name);

    [Theory]
    [InlineData("rastrigen", 2, "objective.benchmark", "Did you mean 'rastrigin'?")]
    [InlineData("", 2, "objective.benchmark", "no benchmark ''")]
    [InlineData("sphere", null, "objective.dimension", "needs a dimension")]
    [InlineData("sphere", 0, "objective.dimension", "from 1 to 100,000, not 0")]
    [InlineData("sphere", int.MaxValue, "objective.dimension", "from 1 to 100,000")]
    [InlineData("rosenbrock", 1, "objective.dimension", "from 2 to")]
    [InlineData("schaffer", 3, "objective.dimension", "has 2 variables, not 3")]
    [InlineData("bbob-f25", 2, "objective.benchmark", "no benchmark 'bbob-f25'")]
    [InlineData("bbob-f10", 641, "objective.dimension", "from 2 to 640")]
    public void A_wrong_name_or_dimension_is_refused(string name, int? dimension, string key, string cause) =>
        AssertRefused(new(name) { Dimension = dimension }, key, cause);

    [Theory]
    [InlineData("sphere", 1, null, "objective.instance", "Only BBOB")]
    [InlineData("bbob-f1", 0, null, "objective.instance", "from 1 to 100,000, not 0")]
    [InlineData("bbob-f1", 100_001, null, "objective.instance", "from 1 to 100,000")]
    [InlineData("bbob-f1", null, 7, "objective.shift", "takes no shift")]
    public void Instances_are_for_BBOB_and_shifts_for_the_rest(
        string name, int? instance, int? shift, string key, string cause) =>
        AssertRefused(new(name) { Dimension = 2, Instance = instance, Shift = shift }, key, cause);

    [Theory]
    [InlineData(2, 1, "must be below")]
    [InlineData(1, 1, "must be below")]
    [InlineData(double.NaN, 1, "from -1e150 to 1e150")]
    [InlineData(0, double.PositiveInfinity, "from -1e150 to 1e150")]
    [InlineData(-1e308, 1e308, "from -1e150 to 1e150")]
    public void Wrong_bounds_are_refused(double min, double max, string cause) =>
        AssertRefused(new("schaffer") { Bounds = (min, max) }, "objective.bounds", cause);

    [Theory]
    [InlineData("sphere", -1, 7, 0.0)]
    [InlineData("sphere", 0, 7, 0.0)]
    [InlineData("sphere", 1, 7, null)]
    [InlineData("schwefel-2.26", 0, 450, -418.9828872724337)]
    [InlineData("schwefel-2.26", -600, 600, null)]
    public void Replaced_bounds_keep_the_minimum_only_where_it_is_sure(
        string name, double min, double max, double? minimum)
    {
        BenchmarkInstance instance = BenchmarkCatalogue.Create(new(name) { Dimension = 3, Bounds = (min, max) });
        Assert.Equal((min, max, minimum), (instance.Min, instance.Max, instance.Minimum));
        Assert.Equal(minimum is null, instance.Minimizer is null);
    }

    [Fact]
    public void A_shift_decides_the_place_and_a_search_with_that_seed_does_not_draw_it()
    {
        static BenchmarkInstance Shifted(long shift) =>
            BenchmarkCatalogue.Create(new("sphere") { Dimension = 1000, Shift = shift, Bounds = (0, 1) });

        double[] place = Shifted(7).Minimizer!;
        Assert.Equal(place, Shifted(7).Minimizer);
        Assert.Empty(place.Intersect(Shifted(8).Minimizer!));
        Assert.True(place.Min() < 0.11 && place.Max() > 0.89);

        // Unrelated points lie 1000 × (1 + 0.8²) / 12 apart in squared distance; the same draws would give 3.3.
        Assert.Equal(137, Shifted(7).At(Shifted(7).Draw(1, new RandomStream(7))[0]), 20.0);
    }

    private static void AssertRefused(BenchmarkObjective objective, string key, string cause)
    {
        StudyException error = Assert.Throws<StudyException>(() => BenchmarkCatalogue.Create(objective));
        Assert.Equal(key, error.Key);
        Assert.Contains(cause, error.Cause, StringComparison.Ordinal);
    }
}
