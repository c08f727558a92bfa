using System.Runtime.CompilerServices;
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

    /// <summary>The batch's places on the line. A forbidden point is moved, and its result stands for these.</summary>
    private readonly double[] asked = new double[FirstPoints];

    private Batch? batch;

    /// <summary>The evaluations for each line.</summary>
    public required int Effort { get; init; }

    /// <summary>The coordinates that are still to search, the next one last.</summary>
    public required List<int> Waiting { get; init; }

    private SweptLine Line => field ??= new(Effort + FirstPoints);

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
        double[]? origin = context.Evaluator.Allowed is null ? null : [.. Best];

        Axis axis = context.Space.Axes[j];
        (double low, double high) = context.Space.Focus[j];
        Line.Start(low, high, axis.Snap(Best[j]), BestFitness);
        double offset = context.Random.NextDouble();
        batch.Count = 0;
        for (int i = 0; i < FirstPoints; i++)
        {
            AddIfNew(axis.Snap(low + ((i + offset) / FirstPoints * (high - low))), j);
        }

        while (Line.Count <= Effort && batch.Count > 0)
        {
            await context.Evaluator.EvaluateAsync(batch);
            Consider(batch, batch.Best());
            if (origin is not null)
            {
                batch.Points.FillColumns(origin);
            }

            Advance(axis, j);
        }

        return Waiting.Count == 0 ? StepOutcome.Converged : StepOutcome.Searching;
    }

    /// <summary>Adds the batch to the line, and lays the best offers that are new in its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(Axis axis, int j)
    {
        for (int i = 0; i < batch!.Count; i++)
        {
            Line.Add(asked[i], batch[i]);
        }

        Line.Review(BestFitness);
        batch.Count = 0;
        while (batch.Count < PointsAtOnce && Line.TryTake(out double offered))
        {
            AddIfNew(axis.Snap(offered), j);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddIfNew(double x, int j)
    {
        bool isNew = !Line.Contains(x);
        for (int i = 0; i < batch!.Count; i++)
        {
            isNew &= asked[i] != x;
        }

        if (isNew)
        {
            batch.Points[j, batch.Count] = asked[batch.Count] = x;
            batch.Count++;
        }
    }
}
