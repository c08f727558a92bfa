using ChaosOpt.Evaluation;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Local;

/// <summary>
/// Searches the whole range of one coordinate after another, which solves a separable problem however many minima it
/// has. A line's next points are the lowest points of parabolas that promise a new best, and the middles of the gaps
/// where one could hide with the least curvature (Brent-STEP: Baudiš and Pošík, 2015).
/// </summary>
internal sealed class AxisSweep : Solver
{
    private const int FirstPoints = 8;
    private const int PointsAtOnce = 4;

    private readonly List<(double X, Fitness Fitness)> line = [];
    private readonly List<(double X, (double Rank, double X) Order)> offers = [];
    private readonly PriorityQueue<double, (double Rank, double X)> queue = new();
    private Batch? batch;

    /// <summary>The evaluations for each line.</summary>
    public required int Effort { get; init; }

    /// <summary>The coordinates that are still to search, the next one last.</summary>
    public required List<int> Waiting { get; init; }

    public static AxisSweep Start(SearchContext context, Candidate from, int effort) => new()
    {
        Best = [.. from.Position],
        BestFitness = from.Fitness,
        Effort = effort,
        Waiting = [.. Enumerable.Range(0, context.Dimension).OrderBy(_ => context.Random.NextBits())],
    };

    public override async ValueTask<StepOutcome> StepAsync(SearchContext context)
    {
        int j = Waiting[^1];
        Waiting.RemoveAt(Waiting.Count - 1);
        batch ??= new Batch(context.Dimension, FirstPoints);
        batch.Points.FillColumns(Best);

        Axis axis = context.Space.Axes[j];
        (double low, double high) = context.Space.Focus[j];
        line.Clear();
        line.Add((axis.Snap(Best[j]), BestFitness));
        double offset = context.Random.NextDouble();
        offers.Clear();
        for (int i = 0; i < FirstPoints; i++)
        {
            Add(0, low + ((i + offset) / FirstPoints * (high - low)));
        }

        for (int most = FirstPoints; line.Count <= Effort && Take(axis, j, most); most = PointsAtOnce)
        {
            await context.Evaluator.EvaluateAsync(batch);
            Consider(batch, batch.Best());
            for (int i = 0; i < batch.Count; i++)
            {
                line.Insert(~Find(batch.Points[j, i]), (batch.Points[j, i], batch[i]));
            }

            Offer(low, high);
        }

        return Waiting.Count == 0 ? StepOutcome.Converged : StepOutcome.Searching;
    }

    /// <summary>Lays the best offers that are new into the batch. False where none is.</summary>
    private bool Take(Axis axis, int j, int most)
    {
        Span<double> row = batch!.Points.Row(j);
        batch.Count = 0;

        // Only the first few of hundreds are needed, so a heap is far cheaper than a sort.
        queue.Clear();
        queue.EnqueueRange(offers);
        while (batch.Count < most && queue.TryDequeue(out double offered, out _))
        {
            double x = axis.Snap(offered);
            if (Find(x) < 0 && !row[..batch.Count].Contains(x))
            {
                row[batch.Count++] = x;
            }
        }

        return batch.Count > 0;
    }

    private void Add(double rank, double x) => offers.Add((x, (rank, x)));

    private int Find(double x)
    {
        (int low, int high) = (0, line.Count);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = line[middle].X < x ? (middle + 1, high) : (low, middle);
        }

        return low < line.Count && line[low].X == x ? low : ~low;
    }

    /// <summary>How far a point is above the best: by value, or by violation while none is feasible.</summary>
    private double Height(int i) =>
        !BestFitness.IsFeasible ? line[i].Fitness.Violation - BestFitness.Violation
        : line[i].Fitness.IsFeasible ? line[i].Fitness.Value - BestFitness.Value
        : double.PositiveInfinity;

    private void Offer(double low, double high)
    {
        offers.Clear();
        double highest = 0;
        for (int i = 0; i < line.Count; i++)
        {
            highest = double.IsFinite(Height(i)) ? Math.Max(highest, Height(i)) : highest;
        }

        double aim = 1e-4 * highest;
        for (int i = 0; i + 1 < line.Count; i++)
        {
            // The least curvature of a parabola through the gap's ends that dips below the best by the aim.
            double gap = line[i + 1].X - line[i].X;
            double roots = Math.Sqrt(Math.Min(Height(i), highest) + aim)
                + Math.Sqrt(Math.Min(Height(i + 1), highest) + aim);
            Add(highest > 0 ? roots / gap : 1 / gap, line[i].X + (gap / 2));
            if (i > 0 && Vertex(i) is (double x, double height) && height < -1e-12 * highest)
            {
                Add(height, x);
            }
        }

        // The ends come into play once the line falls towards them.
        int last = line.Count - 1;
        Add(last > 0 && Height(0) < Height(1) ? 0 : double.MaxValue, low);
        Add(last > 0 && Height(last) < Height(last - 1) ? 0 : double.MaxValue, high);
    }

    /// <summary>The lowest point of the parabola through a point and its two higher neighbours.</summary>
    private (double X, double Height)? Vertex(int i)
    {
        (double left, double right) = (line[i].X - line[i - 1].X, line[i + 1].X - line[i].X);
        (double fall, double rise) = ((Height(i - 1) - Height(i)) / left, (Height(i + 1) - Height(i)) / right);
        if (!(fall >= 0 && rise >= 0 && fall + rise is > 0 and < double.PositiveInfinity))
        {
            return null;
        }

        double bend = (fall + rise) / (left + right), slope = rise - (bend * right);
        return (line[i].X - (slope / (2 * bend)), Height(i) - (slope / bend * slope / 4));
    }
}
