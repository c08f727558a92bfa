using System.Diagnostics;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Interfaces.Telemetry;

namespace ChaosOpt.Grains.Telemetry;

/// <summary>Gives a submission its silo's span, which the record keeps as the parent of all that follows.</summary>
internal sealed class IncomingCallTracing(SiloSpans spans) : IIncomingGrainCallFilter
{
    public Task Invoke(IIncomingGrainCallContext context) =>
        OutgoingCallTracing.IsSubmission(context) ? AcceptAsync(context) : context.Invoke();

    private async Task AcceptAsync(IIncomingGrainCallContext call)
    {
        string study = GrainKeys.ReadStudyId(call.TargetId.Key.ToString());
        Activity.Current = null;
        using Activity? span = spans.Start(TelemetryNames.Span.Accept, study, Spans.Caller, ActivityKind.Server);
        await span.WatchAsync(call.Invoke());
        if (call.Result is StudyReply { Refusal: { } refusal })
        {
            span?.SetStatus(ActivityStatusCode.Error, refusal.Cause);
        }
    }
}
