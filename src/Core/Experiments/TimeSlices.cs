using System.Diagnostics;

namespace ChaosOpt.Experiments;

/// <summary>Lets one long computation share the threads of its task scheduler with other work.</summary>
internal sealed class TimeSlices
{
    /// <summary>Shorter than a study's full round, which is the turn that studies take.</summary>
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(20);

    private long start = Stopwatch.GetTimestamp();
    private TimeSpan earlier;

    /// <summary>How long it has held a thread.</summary>
    public TimeSpan Busy => earlier + Stopwatch.GetElapsedTime(start);

    /// <summary>Goes to the back of the scheduler's queue, if its slice is over.</summary>
    public async ValueTask ShareAsync()
    {
        if (Stopwatch.GetElapsedTime(start) >= Slice)
        {
            earlier = Busy;
            await Task.Yield();
            start = Stopwatch.GetTimestamp();
        }
    }
}
