using ChaosOpt.Numerics;

namespace ChaosOpt.Tests.Numerics;

public sealed class QuadraticProgramTests
{
    [Fact]
    public void Its_solutions_meet_the_conditions_for_a_minimum() => Seeded.ForSeeds(500, random =>
    {
        int size = random.Next(1, 9);
        double[] Draw() => [.. Enumerable.Range(0, size).Select(_ => (4 * random.NextDouble()) - 2)];
        LaneMatrix hessian = Dense.Identity(size, 0.1), factor = new(size, size);
        foreach (double[] v in Enumerable.Range(0, 3).Select(_ => Draw()))
        {
            for (int i = 0; i < size; i++)
            {
                Dense.AddScaled(hessian.Row(i)[..size], v[i], v);
            }
        }

        // The rows leave the origin feasible, and the first comes twice.
        var program = new QuadraticProgram(size);
        Array.Fill(program.Lower, -1);
        Array.Fill(program.Upper, 0.5);
        program.Rows.AddRange(Enumerable.Range(0, random.Next(1, 12)).Select(_ => (Draw(), random.NextDouble())));
        program.Rows.Add(program.Rows[0]);
        double[] gradient = Draw(), step = new double[size];

        Assert.True(Dense.TryCholesky(hessian, factor) && program.TrySolve(factor, gradient, step));

        foreach ((int row, (double[] normal, double limit)) in program.Rows.Index())
        {
            double room = limit - Dense.Dot(normal, step);
            Assert.True(room > -1e-9 && program.Multiplier(row) >= 0 && room * program.Multiplier(row) < 1e-9);
            Dense.AddScaled(gradient, program.Multiplier(row), normal);
        }

        for (int i = 0; i < size; i++)
        {
            double pull = gradient[i] + Dense.Dot(step, hessian.Row(i));
            Assert.Equal(step[i], Math.Clamp(step[i] - pull, -1, 0.5), 1e-8);
        }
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

    private static QuadraticProgram InSquare(double lower, double upper, params (double[], double)[] rows)
    {
        var program = new QuadraticProgram(2);
        Array.Fill(program.Lower, lower);
        Array.Fill(program.Upper, upper);
        program.Rows.AddRange(rows);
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
