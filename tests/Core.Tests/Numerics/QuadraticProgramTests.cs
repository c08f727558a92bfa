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
    public void Rows_that_contradict_each_other_have_no_solution()
    {
        var program = new QuadraticProgram(2);
        Array.Fill(program.Lower, -9);
        Array.Fill(program.Upper, 9);
        program.Rows.AddRange([([1, 1], -1), ([-1, -1], -1)]);

        Assert.False(program.TrySolve(Dense.Identity(2), [1, 0], new double[2]));
    }
}
