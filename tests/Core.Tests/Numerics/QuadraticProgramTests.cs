using ChaosOpt.Numerics;

namespace ChaosOpt.Tests.Numerics;

public sealed class QuadraticProgramTests
{
    [Theory]
    [InlineData(false, double.PositiveInfinity)]
    [InlineData(true, double.PositiveInfinity)]
    [InlineData(true, 0.7)]
    public void Its_solutions_meet_the_conditions_for_a_minimum(bool isWarm, double penalty) =>
        Seeded.ForSeeds(500, random =>
        {
            int size = random.Next(1, 9);
            LaneMatrix hessian = Dense.Identity(size, 0.1), factor = new(size, size);
            for (int term = 0; term < 3; term++)
            {
                Dense.AddOuter(hessian, 1, Draw(random, size));
            }

            var program = new QuadraticProgram(size) { Penalty = penalty, WarmStart = isWarm ? [] : null };
            Constrain(program, random, isDegenerate: isWarm);
            double[] gradient = Draw(random, size), step = new double[size];
            Assert.True(Dense.TryCholesky(hessian, factor) && program.TrySolve(factor, Draw(random, size), step));
            program.WarmStart = isWarm ? program.Active : null;

            Assert.True(program.TrySolve(factor, gradient, step));

            AssertMinimum(program, hessian, gradient, step, 1e-8);
        });

    [Fact]
    public void It_gives_up_thousands_of_rows_that_contradict_each_other() => Seeded.ForSeeds(10, random =>
    {
        int size = random.Next(1, 6);
        var program = new QuadraticProgram(size) { Penalty = random.Pick(0.7, 100), WarmStart = [] };
        while (program.Rows.Count < 3000)
        {
            Constrain(program, random, isDegenerate: false);
        }

        double[] gradient = Draw(random, size), step = new double[size];

        Assert.True(program.TrySolve(Dense.Identity(size), gradient, step));

        AssertMinimum(program, Dense.Identity(size), gradient, step, 1e-6);
    });

    [Theory]
    [InlineData(8, 200)]
    [InlineData(60, 30)]
    public void The_sparse_method_agrees_with_the_dense(int largest, int cases) => Seeded.ForSeeds(cases, random =>
    {
        int size = random.Next(2, largest);
        int[] Places(int count) => [.. Enumerable.Range(0, size).OrderBy(_ => random.Next()).Take(count).Order()];
        var block = new LaneMatrix(2, 2);
        Dense.AddOuter(block, 1, Draw(random, 2));
        double[] term = Draw(random, size), gradient = Draw(random, size), step = new double[size];
        var hessian = new SparseHessian(
            [.. term.Select(_ => 0.1 + random.NextDouble())],
            [(Places(2), block), (Places(2), block)],
            [(term, 1), ([.. term.Select(each => each / 2)], -1)]);
        var sparse = new SparseProgram(size) { Penalty = random.Pick(0.7, 100) };
        Constrain(sparse, random, isDegenerate: true);
        sparse.Rows.AddRange(
            Enumerable.Range(0, size).Select(_ => new LinearRow(new(Draw(random, 2), Places(2)), 0.2)));

        Assert.True(sparse.TrySolve(hessian, gradient, reach: random.NextDouble(), step));

        (LaneMatrix whole, double[] exact) = (Dense.Identity(size), new double[size]);
        for (int k = 0; k < size; k++)
        {
            hessian.Times(whole.Row(k)).CopyTo(whole.Row(k));
        }

        var dense = new QuadraticProgram(size) { Penalty = sparse.Penalty, WarmStart = [] };
        dense.Rows.AddRange(sparse.Rows);
        sparse.Lower.CopyTo(dense.Lower, 0);
        sparse.Upper.CopyTo(dense.Upper, 0);
        Assert.True(Dense.TryCholesky(whole, whole) && dense.TrySolve(whole, gradient, exact));
        Assert.Equal(Cost(exact), Cost(step), 1e-4 * (1 + Math.Abs(Cost(exact))));
        Assert.All(step, each => Assert.InRange(each, -1 - 1e-7, 0.5 + 1e-7));

        double Cost(double[] d) => Dense.Dot(gradient, d) + (Dense.Dot(d, hessian.Times(d)) / 2)
            + sparse.Rows.Sum(row => sparse.Penalty * Math.Max(0, row.Miss(d)));
    });

    [Fact]
    public void It_finds_the_nearest_point_of_a_polygon_and_its_multiplier()
    {
        // Example 16.4 of Nocedal and Wright, halved.
        QuadraticProgram program = InSquare(0, 9, ([-1, 2], 2), ([1, 2], 6), ([1, -2], 2));

        AssertSolution([1.4, 1.7], program, [-1, -2.5]);
        Assert.Equal([0.4, 0, 0], Enumerable.Range(0, 3).Select(program.Multiplier), Near);
    }

    [Fact]
    public void A_corner_where_more_rows_meet_than_there_are_variables_is_found() =>
        AssertSolution([1, 1], InSquare(-9, 1, ([1, 0], 1), ([1, 1], 2), ([2, 2], 4), ([1, 3], 4)), [-5, -4]);

    [Fact]
    public void Two_opposite_rows_act_as_an_equality() =>
        AssertSolution([1.5, -0.5], InSquare(-9, 9, ([1, 1], 1), ([-1, -1], -1)), [-2, 0]);

    [Fact]
    public void A_row_that_excludes_the_whole_box_has_no_solution() =>
        Assert.False(InSquare(0, 1, ([-1, -1], -3)).TrySolve(Dense.Identity(2), [0, 0], new double[2]));

    [Fact]
    public void Rows_that_contradict_each_other_have_no_solution() =>
        Assert.False(InSquare(-9, 9, ([1, 1], -1), ([-1, -1], -1)).TrySolve(Dense.Identity(2), [1, 0], new double[2]));

    private static double[] Draw(Random random, int size) =>
        [.. Enumerable.Range(0, size).Select(_ => (4 * random.NextDouble()) - 2)];

    /// <summary>The rows leave the origin feasible unless the program is elastic. The first comes twice.</summary>
    private static void Constrain(ConvexProgram program, Random random, bool isDegenerate)
    {
        Array.Fill(program.Lower, -1);
        Array.Fill(program.Upper, 0.5);
        for (int rows = random.Next(1, 12); rows > 0; rows--)
        {
            double shift = double.IsFinite(program.Penalty) ? (4 * random.NextDouble()) - 2 : 0;
            double limit = isDegenerate && random.Next(3) == 0 ? 0 : random.NextDouble();
            double floor = random.Pick(double.NegativeInfinity, -limit);
            program.Rows.Add(new(Draw(random, program.Lower.Length), shift + limit, shift + floor));
        }

        program.Rows.Add(program.Rows[0]);
    }

    private static void AssertMinimum(
        ConvexProgram program, LaneMatrix hessian, double[] gradient, double[] step, double tolerance)
    {
        double[] pull = Dense.Multiply(hessian, step);
        Dense.AddScaled(pull, 1, gradient);
        foreach ((int row, (SparseVector normal, double limit, double floor)) in program.Rows.Index())
        {
            // Only a row at an end has a multiplier, and beyond the end it is the penalty.
            double multiplier = program.Multiplier(row), pushed = normal.Dot(step) + multiplier;
            double beyond = pushed - Math.Clamp(pushed, floor, limit);
            Assert.Equal(Math.Clamp(beyond, -program.Penalty, program.Penalty), multiplier, tolerance);
            normal.AddTo(pull, multiplier);
        }

        Assert.All(step.Index(), d => Assert.Equal(Math.Clamp(d.Item - pull[d.Index], -1, 0.5), d.Item, tolerance));
    }

    private static QuadraticProgram InSquare(double lower, double upper, params (double[], double)[] rows)
    {
        var program = new QuadraticProgram(2);
        Array.Fill(program.Lower, lower);
        Array.Fill(program.Upper, upper);
        program.Rows.AddRange(rows.Select(row => (LinearRow)row));
        return program;
    }

    private static void AssertSolution(double[] expected, QuadraticProgram program, double[] gradient)
    {
        double[] step = new double[2];
        Assert.True(program.TrySolve(Dense.Identity(2), gradient, step));
        Assert.Equal(expected, step, Near);
    }

    private static bool Near(double a, double b) => Math.Abs(a - b) < 1e-12;
}
