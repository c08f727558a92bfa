using ChaosOpt.Evaluation;
using ChaosOpt.Formulas;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Local;

/// <summary>
/// Estimates the gradients of the objective and of each constraint by finite differences, for the continuous
/// coordinates and in units of their ranges. Every point lies inside the box, and counts like any other.
/// </summary>
internal sealed class FiniteDifferences
{
    /// <summary>The most points that are offered at once, so that memory stays linear in the dimension.</summary>
    private const int Slice = 64;

    private readonly SearchContext context;
    private readonly int[] free;
    private readonly Batch batch;

    public FiniteDifferences(SearchContext context)
    {
        this.context = context;
        free = context.Space.Continuous;
        batch = new Batch(context.Dimension, Math.Min(Slice, 2 * free.Length));
    }

    /// <summary>
    /// Gives a row for the objective, then one for each constraint and each gap of the <see cref="Kinks"/>. A slope
    /// that cannot be had is 0.
    /// </summary>
    /// <param name="at">The evaluated point.</param>
    /// <param name="steps">The step of each continuous coordinate.</param>
    /// <param name="central">Whether to look to both sides, for twice the cost and far less error.</param>
    public async ValueTask<SparseVector[]> MeasureAsync(Candidate at, double[] steps, bool central)
    {
        Kinks kinks = context.Evaluator.Problem.Kinks;
        double[] values = [at.Fitness.Value, .. kinks.RowsOf(context.Space, at)], rises = new double[Slice];
        var rows = new List<(int Place, double Slope)>[values.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = [];
        }

        // A coordinate whose points failed is tried again on the other side, and then a little farther out.
        List<int> open = [.. Enumerable.Range(0, free.Length)];
        int sides = central ? 2 : 1;
        for (double stretch = 1; open.Count > 0 && stretch < 5; stretch *= -1.5)
        {
            int[][] slices = [.. open.Chunk(Slice / sides)];
            open.Clear();
            foreach (int[] slice in slices)
            {
                Lay(at.Position, steps, stretch, slice, sides);
                await context.Evaluator.EvaluateAsync(batch);
                LaneMatrix gaps = kinks.GapsAt(context.Space, batch.Points, batch.Count);
                for (int row = 0; row < rows.Length; row++)
                {
                    bool hasChanged = Read(row, row - 1 - at.Constraints.Length, gaps, values[row], rises);
                    for (int i = 0; i < slice.Length && hasChanged; i++)
                    {
                        if (Slope(at, free[slice[i]], rises, sides * i, sides) is not 0 and var slope)
                        {
                            rows[row].Add((slice[i], slope));
                        }
                    }
                }

                open.AddRange(
                    slice.Where((_, i) => batch[sides * i].IsFailed && batch[(sides * i) + sides - 1].IsFailed));
            }
        }

        // The objective's row is always whole. Version 0.1.0 summed the others with their zeros too.
        bool allAreWhole = context.IsFirstRelease;
        return [.. rows.Select((row, place) => SparseVector.Of(row, free.Length, place == 0 || allAreWhole))];
    }

    private void Lay(double[] x, double[] steps, double stretch, int[] slice, int sides)
    {
        SearchSpace space = context.Space;
        batch.Count = sides * slice.Length;
        batch.Points.FillColumns(x);

        for (int i = 0; i < slice.Length; i++)
        {
            // Next to a bound or a forbidden region, both points lie on the side that has room.
            int j = free[slice[i]];
            double h = Math.Clamp(stretch * steps[slice[i]], -space.Width[j] / 4, space.Width[j] / 4);
            h = IsInside(j, x[j] + h) ? h : -h;
            batch.Points[j, sides * i] = x[j] + h;
            if (sides == 2)
            {
                batch.Points[j, (2 * i) + 1] = IsInside(j, x[j] - h) ? x[j] - h : x[j] + (2 * h);
            }
        }

        bool IsInside(int j, double value) => value >= space.Lower[j] && value <= space.Upper[j]
            && (context.Evaluator.Allowed is null || context.Evaluator.Allows([.. x[..j], value, .. x[(j + 1)..]]));
    }

    /// <summary>Reads how far each member's value in a row is above the point's. False where none differs.</summary>
    private bool Read(int row, int gap, LaneMatrix gaps, double value, double[] rises)
    {
        ReadOnlySpan<double> values = row == 0 ? batch.Values
            : gap < 0 ? context.Evaluator.Constraint(row - 1)
            : gaps.Row(OutputRows.Constraint(gap));
        if (!values[..batch.Count].ContainsAnyExcept(value))
        {
            return false;
        }

        for (int member = 0; member < batch.Count; member++)
        {
            rises[member] = batch[member].IsFailed ? double.NaN : values[member] - value;
        }

        return true;
    }

    /// <summary>The slope at the middle of the parabola through three points, or of the line through two.</summary>
    private double Slope(Candidate at, int j, double[] rises, int member, int sides)
    {
        (double a, double first) = Secant(at, j, rises, member);
        (double b, double second) = sides == 2 ? Secant(at, j, rises, member + 1) : (0, double.NaN);
        double slope = !double.IsFinite(second) || a == b ? first
            : !double.IsFinite(first) ? second
            : ((first * b) - (second * a)) / (b - a);
        return double.IsFinite(slope) ? slope : 0;
    }

    private (double Step, double Slope) Secant(Candidate at, int j, double[] rises, int member)
    {
        double step = (batch.Points[j, member] - at.Position[j]) / context.Space.Width[j];
        return (step, rises[member] / step);
    }
}
