using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Local;

/// <summary>
/// A fit's residuals near a point as r + Jd, over some of its coordinates, and the damped step that minimizes them
/// inside the box. A linear parameter is measured in its own value, and by a long step, so its column has no error.
/// </summary>
internal sealed class LinearModel
{
    /// <summary>The damping that stands for none. It hides only what rounding has left of a column.</summary>
    public const double LeastDamping = 1e-27;

    /// <summary>A longer difference would be no more exact, and its square might overflow.</summary>
    private const double LongestStep = 1e40;

    private readonly SearchSpace space;
    private readonly int[] coordinates;
    private readonly bool[] isLinear;
    private readonly Batch batch;
    private readonly LaneMatrix triangle, factor;

    /// <summary>A row for each column of J, after the rotation that made J triangular.</summary>
    private readonly LaneMatrix columns;

    private double[] origin = [];

    /// <param name="problem">A fit.</param>
    /// <param name="coordinates">Those that may move.</param>
    /// <param name="looksBack">Whether it measures one more point, for the curve along an earlier step.</param>
    public LinearModel(Problem problem, int[] coordinates, bool looksBack = false)
    {
        (space, this.coordinates) = (problem.Space, coordinates);
        isLinear = Array.ConvertAll(coordinates, j => Array.IndexOf(problem.LinearCoordinates, j) >= 0);
        batch = new Batch(space.Dimension, Size + (looksBack ? 2 : 1));
        (triangle, factor, columns) = (new(batch.Count, batch.Count), new(Size, Size), new(Size, Size));
        (Lengths, Residuals, Curve) = (new double[Size], new double[Size], new double[Size]);
    }

    public int Size => coordinates.Length;

    /// <summary>The length of each column of J.</summary>
    public double[] Lengths { get; }

    /// <summary>r after the rotation, without the part that no step can change.</summary>
    public double[] Residuals { get; }

    /// <summary>What J does not explain of the change in r along the way back, rotated too.</summary>
    public double[] Curve { get; }

    public bool IsLinear(int k) => isLinear[k];

    /// <summary>Where a position is along the model's k-th direction.</summary>
    public double Place(double[] position, int k) =>
        isLinear[k] ? space.Axes[coordinates[k]].Decode(position[coordinates[k]]) : position[coordinates[k]];

    /// <summary>Evaluates the position, and that position stepped along each coordinate.</summary>
    /// <param name="evaluator">The way to the residuals.</param>
    /// <param name="position">The model's origin.</param>
    /// <param name="steps">The difference step of each coordinate that is not linear.</param>
    /// <param name="back">A step along which to measure the <see cref="Curve"/>.</param>
    /// <param name="caution">As for <see cref="Evaluator.LinearizeAsync"/>.</param>
    /// <returns>Whether the origin has a value.</returns>
    public async ValueTask<bool> MeasureAsync(
        Evaluator evaluator, double[] position, double[] steps, double[]? back = null, double caution = 1)
    {
        origin = position;
        batch.Points.FillColumns(back is null ? position : Moved(back));
        double[] spans = new double[Size];
        for (int k = 0; k < Size; k++)
        {
            int j = coordinates[k];
            (double down, double up) = Room(k);
            double h = isLinear[k] ? Math.Clamp(up >= -down ? up : down, -LongestStep, LongestStep)
                : steps[k] > up ? -steps[k] : steps[k];
            double[] stepped = [.. position];
            stepped[j] = Coordinate(k, h);
            batch.Points.WriteColumn(1 + k, stepped);
            spans[k] = Place(stepped, k) - Place(position, k);
        }

        batch.Points.WriteColumn(0, position);
        await evaluator.LinearizeAsync(batch, triangle, caution);
        Read(spans, back);
        return !batch[0].IsFailed;
    }

    /// <summary>The step that minimizes ‖Jd + r‖² + Σ λ(Dd)² inside the box; null where rounding hides it.</summary>
    /// <param name="residuals">r, rotated.</param>
    /// <param name="scales">D.</param>
    /// <param name="damping">λ for the coordinates that are not linear.</param>
    /// <param name="linearDamping">λ for the others.</param>
    public double[]? Solve(double[] residuals, double[] scales, double damping, double linearDamping)
    {
        var program = new QuadraticProgram(Size);
        double[] gradient = new double[Size], step = new double[Size];
        for (int k = 0; k < Size; k++)
        {
            Span<double> column = factor.Row(k)[..Size];
            columns.Row(k)[..Size].CopyTo(column);
            Dense.Scale(column, 1 / Unit(k));
            gradient[k] = Dense.Dot(residuals, column);
            (double down, double up) = Room(k);
            (program.Lower[k], program.Upper[k]) = (down * Unit(k), up * Unit(k));
        }

        for (int k = 0; k < Size; k++)
        {
            // A parameter with no effect stays where it is, whatever its damping.
            Damp(k, Lengths[k] > 0 ? Math.Sqrt(isLinear[k] ? linearDamping : damping) : 1);
        }

        if (!program.TrySolve(factor, gradient, step))
        {
            return null;
        }

        for (int k = 0; k < Size; k++)
        {
            step[k] /= Unit(k);
        }

        return step;

        double Unit(int k) => scales[k] > 0 ? scales[k] : 1;
    }

    /// <summary>By how much the model expects a step to lower the value.</summary>
    public double Gain(double[] step)
    {
        double[] change = new double[Size];
        for (int k = 0; k < Size; k++)
        {
            Dense.AddScaled(change, step[k], columns.Row(k));
        }

        return (-2 * Dense.Dot(change, Residuals)) - Dense.Dot(change, change);
    }

    /// <summary>The origin after a step.</summary>
    public double[] Moved(double[] step)
    {
        double[] position = [.. origin];
        for (int k = 0; k < Size; k++)
        {
            position[coordinates[k]] = Coordinate(k, step[k]);
        }

        return position;
    }

    /// <summary>
    /// Variable projection, for a model of the linear coordinates: evaluates a position with those at their best
    /// values. With a robust loss it is one step of reweighted least squares. Null where the position has no value.
    /// </summary>
    public async ValueTask<Candidate?> ProjectAsync(Evaluator evaluator, double[] position) =>
        Size == 0 ? await evaluator.MeasureAsync([.. position])
        : await MeasureAsync(evaluator, position, []) && Solve(Residuals, Lengths, 0, LeastDamping) is { } step
            ? await evaluator.MeasureAsync(Moved(step))
            : null;

    private (double Down, double Up) Room(int k)
    {
        double place = Place(origin, k);
        return (Place(space.Lower, k) - place, Place(space.Upper, k) - place);
    }

    private double Coordinate(int k, double step)
    {
        double place = Math.Clamp(Place(origin, k) + step, Place(space.Lower, k), Place(space.Upper, k));
        return isLinear[k] ? space.Axes[coordinates[k]].Encode(place) : place;
    }

    private void Read(double[] spans, double[]? back)
    {
        triangle.ReadColumn(batch.Count - 1, Residuals);
        triangle.ReadColumn(Size, Curve);
        for (int k = 0; k < Size; k++)
        {
            Span<double> column = columns.Row(k)[..Size];
            triangle.ReadColumn(k, column);
            Dense.Scale(column, 1 / spans[k]);
            Lengths[k] = Dense.Norm(column);
            if (!(Lengths[k] > 0 && double.IsFinite(Lengths[k])))
            {
                column.Clear();
                Lengths[k] = 0;
            }

            Dense.AddScaled(Curve, -back?[k] ?? 0, column);
        }
    }

    /// <summary>
    /// Adds to one entry on the diagonal of LLᵀ by rotations: forming JᵀJ would lose half of the digits.
    /// </summary>
    private void Damp(int first, double root)
    {
        Span<double> added = stackalloc double[Size];
        added[first] = root;
        for (int k = first; k < Size; k++)
        {
            double length = Math.Sqrt((factor[k, k] * factor[k, k]) + (added[k] * added[k]));
            (double cos, double sin) = length > 0 ? (factor[k, k] / length, added[k] / length) : (1, 0);
            for (int i = k; i < Size; i++)
            {
                double old = factor[i, k];
                (factor[i, k], added[i]) = ((cos * old) + (sin * added[i]), (cos * added[i]) - (sin * old));
            }
        }
    }
}
