using ChaosOpt.Numerics;
using ChaosOpt.Problems;

namespace ChaosOpt.Evaluation;

/// <summary>Calls a C# function on each point in turn.</summary>
internal sealed class FunctionCaller(PointLayout layout, Func<Point, double> function) : IObjectiveCaller
{
    public ValueTask<Calls> CallAsync(LaneMatrix points, int count, LaneMatrix outputs, CancellationToken cancellation)
    {
        string? firstFailure = null;
        int done = 0;
        for (; done < count && !cancellation.IsCancellationRequested; done++)
        {
            // Each call gets slots of its own, since the function may keep its point.
            double[] slots = new double[layout.SlotCount];
            points.ReadColumn(done, slots);
            try
            {
                outputs[0, done] = function(new Point(layout, slots));
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                outputs[0, done] = double.NaN;
                firstFailure ??= $"{error.GetType().Name}: {error.Message}";
            }
        }

        return new(new Calls(done, firstFailure));
    }
}
