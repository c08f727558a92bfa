using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace ChaosOpt.Grains.Telemetry;

/// <summary>A step that is timed and perhaps traced. One that ends without <see cref="Complete"/> has failed.</summary>
internal readonly struct Timing(
    Activity? span, Histogram<double> histogram, KeyValuePair<string, object?> tag, TimeProvider clock) : IDisposable
{
    private readonly long begun = clock.GetTimestamp();

    public void Complete()
    {
        histogram.Record(clock.GetElapsedTime(begun).TotalSeconds, tag);
        span?.Stop();
    }

    public void Dispose()
    {
        if (span is { IsStopped: false })
        {
            span.SetStatus(ActivityStatusCode.Error).Stop();
        }
    }
}
