using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Local;

/// <summary>
/// A Hessian by limited-memory BFGS, from a diagonal that has the diagonal of each update (Gilbert and Lemaréchal,
/// 1989), so that it learns the variables' scales.
/// </summary>
internal sealed class LimitedHessian
{
    private const int Memory = 6;

    /// <summary>A step at a flatter angle to the gradient's change would inflate the diagonal.</summary>
    private const double LeastCosine = 1e-2;

    /// <summary>Null until a step has shown some curvature.</summary>
    public double[]? Diagonal { get; set; }

    public List<LimitedBfgs.Pair> Pairs { get; init; } = [];

    /// <summary>Learns from a step s and the gradient's change y.</summary>
    public void Learn(double[] s, double[] y)
    {
        Pairs.Add(new(s, y));
        Pairs.RemoveRange(0, Math.Max(0, Pairs.Count - Memory));
        double sy = Dense.Dot(s, y);
        if (!(sy > LeastCosine * Dense.Norm(s) * Dense.Norm(y)))
        {
            // No convexity has shown, so what was learned elsewhere must fade.
            Dense.Scale(Diagonal, 0.5);
            return;
        }

        double[] diagonal = Diagonal ??= [.. s.Select(_ => 1.0)];
        Dense.Scale(diagonal, y.Select((each, k) => each * each / diagonal[k]).Sum() / sy);
        double sds = s.Select((each, k) => each * each * diagonal[k]).Sum();
        for (int k = 0; k < s.Length; k++)
        {
            diagonal[k] = (diagonal[k] * Math.Max(1e-3, 1 - (diagonal[k] * s[k] * s[k] / sds))) + (y[k] * y[k] / sy);
        }
    }

    /// <summary>Adds it to the known part of a Hessian. Only their sum has to be positive definite.</summary>
    public SparseHessian AddTo(SparseHessian known)
    {
        SparseHessian sum = known with { Diagonal = [.. known.Diagonal], Terms = [] };
        new SparseVector(Diagonal ?? []).AddTo(sum.Diagonal, 1);
        foreach ((double[] step, double[] change) in Pairs)
        {
            double[] s = new SparseVector(step).ToDense(sum.Diagonal.Length), bs = sum.Times(s), y = known.Times(s);
            new SparseVector(change).AddTo(y, 1);
            (double sbs, double sy) = (Dense.Dot(s, bs), Dense.Dot(s, y));
            if (sbs > 0 && sy > 1e-6 * Dense.Norm(s) * Dense.Norm(y))
            {
                Dense.Scale(y, 1 / Math.Sqrt(sy));
                Dense.Scale(bs, 1 / Math.Sqrt(sbs));
                sum.Terms.AddRange((y, 1), (bs, -1));
            }
        }

        return sum;
    }
}
