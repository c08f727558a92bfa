namespace ChaosOpt.Numerics;

/// <summary>A function's value at a point. It also writes the gradient, unless that is empty.</summary>
internal delegate double SmoothFunction(ReadOnlySpan<double> x, Span<double> gradient);

/// <summary>
/// Minimizes one of our own smooth functions inside a box, by BFGS with a backtracking line search. It is for models,
/// whose gradients are known and whose values cost no budget.
/// </summary>
/// <param name="lower">The box's lower ends. A coordinate whose ends are equal is held.</param>
/// <param name="upper">Its upper ends.</param>
internal sealed class BoxMinimizer(double[] lower, double[] upper)
{
    private const int MostBacktracks = 8;

    /// <summary>The most steps.</summary>
    public required int Steps { get; init; }

    /// <summary>It ends after two steps in a row that gain less than this.</summary>
    public required double Tolerance { get; init; }

    /// <summary>Moves the point downhill, and gives its value.</summary>
    /// <param name="function">What to minimize.</param>
    /// <param name="x">A point of the box.</param>
    /// <param name="scales">For each coordinate, a length that suits the first step.</param>
    public double Minimize(SmoothFunction function, double[] x, double[] scales)
    {
        int[] free = [.. Enumerable.Range(0, x.Length).Where(j => lower[j] < upper[j])];
        int size = free.Length;
        double[] full = new double[x.Length], next = [.. x];
        double[] gradient = new double[size], change = new double[size], step = new double[size];
        double value = function(x, full);
        Gather(gradient);
        var program = new QuadraticProgram(size);
        LaneMatrix hessian = Dense.Identity(size, Dense.Norm(gradient)), factor = new(size, size);
        double radius = 1;
        for (int taken = 0, idle = 0; taken < Steps && idle < 2 && size > 0; taken++)
        {
            for (int i = 0; i < size; i++)
            {
                int j = free[i];
                program.Lower[i] = Math.Max(-radius, (lower[j] - x[j]) / scales[j]);
                program.Upper[i] = Math.Min(radius, (upper[j] - x[j]) / scales[j]);
            }

            if (!Dense.TryCholesky(hessian, factor) || !program.TrySolve(factor, gradient, step)
                || Backtrack() is not { } reached)
            {
                break;
            }

            Gather(change);
            Dense.AddScaled(change, -1, gradient);
            Gather(gradient);
            Update(hessian, step, change);
            (idle, value) = (value - reached < Tolerance ? idle + 1 : 0, reached);
            radius = Math.Max(radius, 3 * Dense.MaxAbs(step));
            next.CopyTo(x, 0);
        }

        return value;

        void Gather(double[] scaled)
        {
            for (int i = 0; i < size; i++)
            {
                scaled[i] = full[free[i]] * scales[free[i]];
            }
        }

        // Shortens the step until it gains a share of what its slope promises.
        double? Backtrack()
        {
            for (int tries = 0; tries < MostBacktracks && Dense.Dot(gradient, step) is < 0 and var slope; tries++)
            {
                for (int i = 0; i < size; i++)
                {
                    int j = free[i];
                    next[j] = Math.Clamp(x[j] + (step[i] * scales[j]), lower[j], upper[j]);
                }

                double found = function(next, tries == 0 ? full : []);
                if (found <= value + (1e-4 * slope))
                {
                    return tries == 0 ? found : function(next, full);
                }

                double vertex = -slope / (2 * (found - value - slope));
                Dense.Scale(step, vertex > 0.1 ? Math.Min(vertex, 0.5) : 0.1);
            }

            return null;
        }
    }

    /// <summary>The BFGS update, with Powell's damping to keep the matrix positive definite.</summary>
    private static void Update(LaneMatrix hessian, double[] step, double[] change)
    {
        Span<double> expected = stackalloc double[step.Length];
        for (int i = 0; i < step.Length; i++)
        {
            expected[i] = Dense.Dot(step, hessian.Row(i));
        }

        double modelled = Dense.Dot(step, expected), seen = Dense.Dot(step, change);
        if (seen < 0.2 * modelled)
        {
            double share = 0.8 * modelled / (modelled - seen);
            Dense.Scale(change, share);
            Dense.AddScaled(change, 1 - share, expected);
            seen = 0.2 * modelled;
        }

        for (int i = 0; i < step.Length; i++)
        {
            Dense.AddScaled(hessian.Row(i)[..step.Length], change[i] / seen, change);
            Dense.AddScaled(hessian.Row(i)[..step.Length], -expected[i] / modelled, expected);
        }
    }
}
