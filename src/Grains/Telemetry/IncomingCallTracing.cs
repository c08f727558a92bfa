using System.Diagnostics;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Interfaces.Telemetry;
using static ChaosOpt.Grains.Interfaces.Telemetry.TelemetryNames;

namespace ChaosOpt.Grains.Telemetry;

/// <summary>Gives a submission its silo's span, which the record keeps as the parent of all that follows.</summary>
internal sealed class IncomingCallTracing(SiloSpans spans) : IIncomingGrainCallFilter
{
    public Task Invoke(IIncomingGrainCallContext context) =>
        OutgoingCallTracing.IsSubmission(context) ? AcceptAsync(context) : context.Invoke();

    private async Task AcceptAsync(IIncomingGrainCallContext call)
    {
        string key = call.TargetId.Key.ToString();
        Activity.Current = null;
        using Activity? span = OutgoingCallTracing.IsToExperiment(call)
            ? spans.StartInExperiment(
                Span.AcceptExperiment, GrainKeys.ReadExperimentId(key), Spans.Caller, ActivityKind.Server)
            : spans.Start(Span.Accept, GrainKeys.ReadStudyId(key), Spans.Caller, ActivityKind.Server);
        await span.WatchAsync(call.Invoke());
        if (((call.Result as StudyReply)?.Refusal ?? (call.Result as ExperimentReply)?.Refusal) is { } refusal)
        {
            span?.SetStatus(ActivityStatusCode.Error, refusal.Cause);
        }
    }
}
