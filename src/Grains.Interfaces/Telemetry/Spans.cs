using System.Diagnostics;

namespace ChaosOpt.Grains.Interfaces.Telemetry;

/// <summary>
/// Starts ChaosOpt's spans, and carries their context along grain calls. Orleans' own propagation is not used: it
/// gives every call a span, and a trace of its own to each that has no parent, so it grows with a study's length.
/// </summary>
internal static class Spans
{
    private const string ContextKey = "chaosopt.traceparent";

    public static ActivitySource Source { get; } =
        new(TelemetryNames.Source, typeof(Spans).Assembly.GetName().Version?.ToString(3));

    /// <summary>The span that made the grain call under way; the default where the call is not traced.</summary>
    public static ActivityContext Caller => Parse(RequestContext.Get(ContextKey) as string);

    /// <summary>Reads a W3C traceparent. One that is missing or malformed gives the default.</summary>
    public static ActivityContext Parse(string? traceParent) =>
        ActivityContext.TryParse(traceParent, null, isRemote: true, out ActivityContext context) ? context : default;

    /// <summary>Makes the span, or none, the <see cref="Caller"/> of the calls that follow.</summary>
    public static void Send(Activity? span)
    {
        if (span is not null)
        {
            RequestContext.Set(ContextKey, span.Id!);
        }
        else
        {
            // Orleans would pass on what this call's own caller sent.
            RequestContext.Remove(ContextKey);
        }
    }

    /// <summary>ChaosOpt's span under way, if any. A background task may outlive the one it inherited.</summary>
    public static Activity? Current() =>
        Activity.Current is { IsStopped: false } span && span.Source == Source ? span : null;

    /// <summary>Awaits the work, and marks the span if it fails.</summary>
    public static async Task WatchAsync(this Activity? span, Task work)
    {
        try
        {
            await work;
        }
        catch (Exception error) when (span is not null)
        {
            span.SetTag(TelemetryNames.Tag.ErrorType, error.GetType().FullName);
            span.SetStatus(ActivityStatusCode.Error, error.GetBaseException().Message);
            throw;
        }
    }
}
