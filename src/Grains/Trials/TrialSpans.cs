using System.Diagnostics;
using ChaosOpt.Grains.Interfaces.Telemetry;
using ChaosOpt.Grains.Telemetry;
using ChaosOpt.Trials;
using static ChaosOpt.Grains.Interfaces.Telemetry.TelemetryNames;

namespace ChaosOpt.Grains.Trials;

/// <summary>
/// Gives a span to a sample of a study's calls, of its failed calls and of its slow ones. The queue makes them from the
/// stored answers, so a worker needs no telemetry of its own, and the choice can wait until a call has ended.
/// </summary>
internal sealed class TrialSpans(string study, ActivityContext submission, SiloSpans spans)
{
    /// <summary>Of each kind, the first so many are traced, and then each power of two.</summary>
    public const int FirstOfKind = 32;

    /// <summary>A call is slow if it takes this many times the mean of those before it.</summary>
    private const double Slow = 3;

    /// <summary>One that beats the last record by this factor is always traced, which cannot happen often.</summary>
    private const double NewRecord = 1.25;

    private long calls;
    private long failed;
    private long slow;
    private double seconds;
    private double record;

    /// <summary>Null where the submission was not traced, or this silo traces nothing.</summary>
    public static TrialSpans? Under(string? traceParent, string study, SiloSpans spans) =>
        traceParent is not null && Spans.Source.HasListeners() ? new(study, Spans.Parse(traceParent), spans) : null;

    /// <summary>Counts the answers of earlier activations, so that the bounds hold for the whole study.</summary>
    public void Recall(IEnumerable<JournalEntry> entries)
    {
        foreach (JournalEntry entry in entries)
        {
            Count(entry);
        }
    }

    public void Add(JournalEntry entry)
    {
        if (!Count(entry))
        {
            return;
        }

        Answer answer = entry.Answer;
        using Activity? span = spans.Start(Span.Trial, study, submission, start: entry.Started ?? default);
        span?.SetTag(Tag.Trial, entry.Origin?.Number)
            .SetTag(Tag.Round, entry.Round)
            .SetTag(Tag.Worker, entry.Worker)
            .SetTag(Tag.Value, double.IsFinite(answer.Value) ? answer.Value : null)
            .SetStatus(answer.Failure is null ? default : ActivityStatusCode.Error, answer.Failure);
        if (entry.Seconds is { } took)
        {
            span?.SetEndTime(span.StartTimeUtc.AddSeconds(took));
        }
    }

    private static bool IsSampled(long count) => count <= FirstOfKind || long.IsPow2(count);

    /// <summary>Counts a call, and says whether it is traced.</summary>
    private bool Count(JournalEntry entry)
    {
        double mean = calls == 0 ? 0 : seconds / calls;
        double took = entry.Seconds ?? mean;
        bool isRecord = took > NewRecord * record;
        bool isTraced = IsSampled(++calls);
        isTraced |= entry.Answer.Failure is not null && IsSampled(++failed);
        isTraced |= took > Slow * mean && IsSampled(++slow);
        (seconds, record) = (seconds + took, isRecord ? took : record);
        return isTraced || isRecord;
    }
}
