using System.Numerics;
using ChaosOpt.Beliefs;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Tests.Beliefs;

public sealed class BeliefSpaceTests
{
    private const double Open = double.PositiveInfinity;

    private readonly BeliefSpace beliefs = New(dimension: 2, library: 20);
    private long round;

    [Theory]
    [InlineData(0.3, 3, 1, 0.6)]
    [InlineData(0.3, 0, 7, 0.3)]
    [InlineData(0.1, 7, 0, 0.9)]
    [InlineData(0, 1, 4, 0.2)]
    [InlineData(0.5, 9, 1, 0.5)]
    [InlineData(0.3, 0, 0, 0.42)]
    public void The_Cauchy_share_follows_the_survivors(double floor, int cauchy, int local, double expected) =>
        Assert.Equal(expected, OperatorShares.Next(0.42, floor, cauchy, local), 1e-15);

    [Fact]
    public void The_survivors_of_all_islands_count_together()
    {
        var all = Contribution.Merge([new([], 5, 0, Converged: true), new([], 1, 2, Converged: false)]);

        Knowledge knowledge = beliefs.Update(new BeliefUpdate(1, 0, all));

        Assert.Equal(0.6, knowledge.CauchyShare, 1e-15);
        Assert.Equal(0, knowledge.Era);
    }

    [Fact]
    public void The_normative_box_widens_for_anyone_and_narrows_only_for_the_better()
    {
        AssertBox([2, 1], [6, 5], Accept(At(10, 2, 5), At(20, 6, 1)).Norms);

        // 15 beats the 20 behind u₁ and l₂, but not the 10 behind l₁ and u₂.
        AssertBox([2, 3], [4, 5], Accept(At(15, 4, 3)).Norms);
        AssertBox([1, 3], [4, 7], Accept(At(99, 1, 7)).Norms);

        // A low value does not make up for a violation.
        AssertBox([1, 3], [4, 7], Accept(new Sample([3, 4], [], new Fitness(-5, 0.1))).Norms);
    }

    [Fact]
    public void The_library_keeps_the_best_distinct_samples()
    {
        var library = new SampleLibrary();

        library.Merge([At(5, 1, 1), At(3, 2, 2), At(3, 2, 2), At(9, 3, 3)], capacity: 3);
        library.Merge([At(5, 1, 1), At(3, 4, 4), At(7, 5, 5)], capacity: 3);

        Assert.Equal([2, 4, 1], library.Samples.Select(sample => sample.Position[0]));
        Assert.Equal(11.0 / 3, library.Mean().Value, 1e-14);
    }

    [Fact]
    public void Leaves_are_labelled_by_their_best_sample_and_split_by_a_new_record()
    {
        // The mean is 5. The 8 shares the lower left quarter with the 1.
        Knowledge first = Accept(At(1, 1, 1), At(2, 6, 1), At(9, 6, 6), At(8, 1, 3));

        Assert.Equal([1, 2], first.HighSamples.Select(sample => sample.Fitness.Value));
        AssertBox([4, 4], [Open, Open], Assert.Single(first.LowCells));

        // The mean is 4.1. That quarter splits, which leaves the 8 in a cell of its own.
        Knowledge second = Accept(At(0.5, 3, 3));

        Assert.Equal([0.5, 1, 2], second.HighSamples.Select(sample => sample.Fitness.Value));
        Assert.Equal(2, second.LowCells.Count);
        AssertBox([0, 2], [2, 4], second.LowCells[0]);

        // A best sample in a leaf that had no record splits nothing, so the 50 shares its High cell.
        Knowledge third = Accept(At(0.1, 1, 5), At(50, 3, 7));

        Assert.Empty(third.LowCells);
    }

    [Theory]
    [InlineData(4, 4, true)]
    [InlineData(8, 8, true)]
    [InlineData(3.99, 8, false)]
    public void A_Low_cell_holds_its_lower_faces_and_the_outer_bounds(double x, double y, bool expected)
    {
        Box cell = Accept(At(1, 1, 1), At(9, 6, 6)).LowCells[0];
        var points = new LaneMatrix(2, 1);
        points.WriteColumn(0, [x, y]);

        Assert.Equal(expected, cell.Sift(points, [Vector<long>.AllBitsSet]));
    }

    [Fact]
    public void When_all_islands_have_converged_a_new_era_believes_nothing()
    {
        Accept(At(1, 1, 1), At(9, 6, 6));

        Knowledge anew = beliefs.Update(new BeliefUpdate(++round, 0, new([At(0, 2, 2)], 9, 0, Converged: true)));

        Assert.Equal((1, 0.5), (anew.Era, anew.CauchyShare));
        AssertBox([0, 0], [8, 8], anew.Norms);
        Assert.Equal(70, Assert.Single(Accept(At(70, 5, 5)).HighSamples).Fitness.Value);
        Assert.Equal(1, Accept().Era);
    }

    [Theory]
    [InlineData(2, 5000, 120_000)]
    [InlineData(1000, 1500, 300_000)]
    public void Its_size_stays_bounded_while_every_round_brings_a_record(int dimension, int rounds, int mostBytes)
    {
        BeliefSpace wandering = New(dimension, library: 5);
        var random = new RandomStream(1);
        (var history, SearchSpace space) = (new BeliefHistory(), Space(dimension));
        double[] position = [];
        for (int i = 1; i <= rounds; i++)
        {
            // Staying near a place deepens the grid there, and moving on leaves cells behind.
            position = i % 50 == 1
                ? [.. Enumerable.Range(0, dimension).Select(_ => random.NextDouble(0, 7))]
                : [Math.BitIncrement(position[0]), .. position[1..]];
            var update = new BeliefUpdate(i, i, new([At(-i, position)], 0, 0, Converged: false));
            history.Add(update, wandering.Update(update), space);
            if (i % 250 == 0)
            {
                Assert.InRange(wandering.Save().Length, 0, mostBytes);
            }
        }

        Assert.InRange(history.Points.Count, BeliefHistory.Length / 2, BeliefHistory.Length);
        Assert.InRange(history.Points[^1].Round, 0.98 * rounds, rounds);
    }

    [Fact]
    public void The_grid_forgets_cells_that_no_sample_needs()
    {
        (var grid, var library, var random) = (new CellGrid(), new SampleLibrary(), new RandomStream(2));
        SearchSpace space = Space(30);
        for (int i = 0; i < 2000; i++)
        {
            library.Merge([At(-i, [.. Enumerable.Range(0, 30).Select(_ => random.NextDouble(0, 8))])], capacity: 3);
            (List<Box> low, List<Sample> high) = grid.Update(space, library);

            Assert.Equal(library.Samples.Count, low.Count + high.Count);
            Assert.InRange(grid.Halved.Count + grid.Records.Count, library.Samples.Count, CellGrid.Capacity(3));
        }
    }

    private static SearchSpace Space(int dimension) => new([Variable.Real("x", 0, 8) with { Size = dimension }]);

    private static BeliefSpace New(int dimension, int library) =>
        new(Space(dimension), new BeliefRules(50, library, 0.3));

    private static Sample At(double value, params double[] position) => new(position, [], new Fitness(value));

    private static void AssertBox(double[] lower, double[] upper, Box box)
    {
        Assert.Equal(lower, box.Lower);
        Assert.Equal(upper, box.Upper);
    }

    private Knowledge Accept(params Sample[] accepted) =>
        beliefs.Update(new BeliefUpdate(++round, 0, new Contribution(accepted, 0, 0, Converged: false)));
}
