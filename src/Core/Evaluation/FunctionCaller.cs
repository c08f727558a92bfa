using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Evaluation;

/// <summary>Calls a C# function on each point in turn.</summary>
internal sealed class FunctionCaller(PointLayout layout, Func<Point, double> function)
{
    /// <summary>Writes the values of the first points into the outputs, NaN for a call that failed.</summary>
    /// <returns>How many points have their value: fewer than were asked for only where the study stops.</returns>
    public int Call(LaneMatrix points, int count, IslandRecord record)
    {
        (LaneMatrix outputs, RoundCounters counters) = (record.Outputs, record.Counters);
        int done = 0;
        bool goesOn = !counters.IsOutOfPatience;
        for (; done < count && goesOn && !counters.Cancellation.IsCancellationRequested; done++)
        {
            // Each call gets slots of its own, since the function may keep its point.
            double[] slots = new double[layout.SlotCount];
            points.ReadColumn(done, slots);
            try
            {
                outputs[OutputRows.Value, done] = function(new Point(layout, slots));
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                outputs[OutputRows.Value, done] = double.NaN;
                counters.FirstFailure ??= $"{error.GetType().Name}: {error.Message}";
            }

            goesOn = record.HasPatienceAfter(done);
        }

        return done;
    }
}
