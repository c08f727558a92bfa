using System.Diagnostics;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Interfaces.Telemetry;
using static ChaosOpt.Grains.Interfaces.Telemetry.TelemetryNames;

namespace ChaosOpt.Grains.Telemetry;

/// <summary>Starts the grains' spans, each with its study and its silo. All give null where nobody listens.</summary>
internal sealed class SiloSpans(ILocalSiloDetails silo)
{
    /// <summary>The islands that have spans: the first few, so that a trace does not grow with their number.</summary>
    public const int TracedIslands = 8;

    private readonly string address = silo.SiloAddress.Endpoint.ToString();

    /// <summary>A write to storage, as a part of the span under way. Outside one it is not traced.</summary>
    public static Activity? Write(Type record) => Spans.Current() is { Recorded: true } parent
        ? Spans.Source.StartActivity(Span.Write, ActivityKind.Client)
            ?.SetTag(Tag.Study, parent.GetTagItem(Tag.Study))
            .SetTag(Tag.Experiment, parent.GetTagItem(Tag.Experiment))
            .SetTag(Tag.Silo, parent.GetTagItem(Tag.Silo))
            .SetTag(Tag.Record, record.Name)
        : null;

    public Activity? Start(
        string name,
        string study,
        ActivityContext parent,
        ActivityKind kind = ActivityKind.Internal,
        DateTimeOffset start = default) =>
        Spans.Source.StartActivity(name, kind, parent, startTime: start)
            ?.SetTag(Tag.Study, study)
            .SetTag(Tag.Silo, address);

    public Activity? StartInExperiment(
        string name, string experiment, ActivityContext parent, ActivityKind kind = ActivityKind.Internal) =>
        Spans.Source.StartActivity(name, kind, parent)?.SetTag(Tag.Experiment, experiment).SetTag(Tag.Silo, address);

    /// <summary>The work of an island or the belief space, where the coordinator's call for it is traced.</summary>
    public Activity? Part(string name, Grain part, long round)
    {
        if (!Spans.Source.HasListeners() || Spans.Caller == default)
        {
            return null;
        }

        (StudyKey study, int index) = GrainKeys.ReadPartKey(part.GetPrimaryKeyString());
        return index >= TracedIslands ? null : Start(name, study.Id, Spans.Caller, ActivityKind.Server)
            ?.SetTag(Tag.Round, round)
            .SetTag(Tag.Island, part is IIslandGrain ? index : null);
    }
}
