using System.Diagnostics;

namespace ChaosOpt.Grains.Interfaces.Telemetry;

/// <summary>Gives a submission its client's span, and sends the current span with other grain calls.</summary>
internal sealed class OutgoingCallTracing : IOutgoingGrainCallFilter
{
    public static bool IsSubmission(IGrainCallContext call) =>
        call.MethodName == nameof(IStudyGrain.SubmitAsync)
        && (call.InterfaceMethod.DeclaringType == typeof(IStudyGrain) || IsToExperiment(call));

    public static bool IsToExperiment(IGrainCallContext call) =>
        call.InterfaceMethod.DeclaringType == typeof(IExperimentGrain);

    public Task Invoke(IOutgoingGrainCallContext context)
    {
        if (IsSubmission(context))
        {
            return SubmitAsync(context);
        }

        Spans.Send(Spans.Current());
        return context.Invoke();
    }

    private static async Task SubmitAsync(IOutgoingGrainCallContext call)
    {
        // ASP.NET Core starts unrecorded activities where nobody traces it. Such a parent would silence the study.
        if (Activity.Current is { Recorded: false, Source: var source } && !source.HasListeners())
        {
            Activity.Current = null;
        }

        string key = call.TargetId.Key.ToString();
        (string name, string tag, string id) = IsToExperiment(call)
            ? (TelemetryNames.Span.SubmitExperiment, TelemetryNames.Tag.Experiment, GrainKeys.ReadExperimentId(key))
            : (TelemetryNames.Span.Submit, TelemetryNames.Tag.Study, GrainKeys.ReadStudyId(key));
        using Activity? span = Spans.Source.StartActivity(name, ActivityKind.Client)?.SetTag(tag, id);
        Spans.Send(Activity.Current);
        await span.WatchAsync(call.Invoke());
    }
}
