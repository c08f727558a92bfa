using System.Diagnostics;
using ChaosOpt.Grains.Interfaces.Telemetry;
using ChaosOpt.Grains.Telemetry;
using ChaosOpt.Rounds;
using Microsoft.Extensions.Logging;
using static ChaosOpt.Grains.Interfaces.Telemetry.TelemetryNames;

namespace ChaosOpt.Grains.Studies;

/// <summary>
/// What one driver of a study tells of its work: spans, metrics and logs. No span lasts as long as the study, since a
/// span is exported only at its end, and a crash would lose it. Rounds hang under the span that opened their epoch.
/// </summary>
/// <param name="study">The study's id.</param>
/// <param name="first">Its record when the driver began.</param>
/// <param name="takesOver">Whether the driver found it running, as opposed to being told to start or resume it.</param>
/// <param name="services">The silo's services.</param>
internal sealed partial class StudyTelemetry(string study, StudyRecord first, bool takesOver, StudyServices services)
{
    /// <summary>Each epoch's first round has a span, and so has each power of two up to this one.</summary>
    public const long LastTracedRound = 1 << 15;

    /// <summary>Later epochs have no spans, so that neither pauses nor an outage make a trace grow for ever.</summary>
    public const long LastTracedEpoch = 16;

    private readonly KeyValuePair<string, object?> algorithm = new(Tag.Algorithm, first.Result.Algorithm);
    private readonly ActivityContext submission = Spans.Parse(first.TraceParent);
    private string? cause = takesOver && first.Epoch > 0 ? Cause.Takeover : null;
    private string? fault;

    /// <summary>The span that opened this epoch; null where the epoch is not traced.</summary>
    private ActivityContext? opening;

    private long openings;
    private bool nextRoundIsFirst;
    private bool checkpointIsTraced;

    private StudyMetrics Metrics => services.Metrics;

    /// <summary>The span of setting out in a new epoch.</summary>
    public Activity? Opening(long epoch)
    {
        // The driver has inherited the span of the call that made it.
        Activity.Current = null;
        string name = cause is not null ? Span.Recover : epoch == 1 ? Span.Start : Span.Resume;

        // While the store is down the epoch stands still, so the tries count too.
        bool traced = Math.Max(epoch, ++openings) <= LastTracedEpoch;
        Activity? span = traced ? services.Spans.Start(name, study, submission) : null;
        (opening, nextRoundIsFirst) = (span is { Recorded: true } ? span.Context : null, true);
        return span?.SetTag(Tag.Algorithm, algorithm.Value)
            .SetTag(Tag.Islands, first.Result.Islands)
            .SetTag(Tag.Epoch, epoch)
            .SetTag(Tag.Cause, cause)
            .SetTag(Tag.Fault, fault);
    }

    /// <summary>The epoch is stored, and the study goes on from the record's checkpoint.</summary>
    public void Opened(StudyRecord record)
    {
        long round = record.Checkpoint?.Coordinator.Round ?? 0;
        Spans.Current()?.SetTag(Tag.Round, round);
        if (cause is not null)
        {
            Metrics.Recoveries.Add(1, algorithm, new(Tag.Cause, cause));
            LogRecovered(services.Logger, study, round, cause);
        }
        else if (record.Epoch == 1)
        {
            LogStarted(services.Logger, study, record.Result.Algorithm, record.Result.Islands, record.Result.Seed);
        }
        else
        {
            LogResumed(services.Logger, study, round);
        }
    }

    public void Faulted(long round, string message)
    {
        (cause, fault) = (Cause.Fault, message);
        LogFault(services.Logger, study, round, message);
    }

    /// <summary>Begins the round after that state. Its calls are traced only if it has a span.</summary>
    public Timing Round(CoordinatorState before)
    {
        long round = before.Round + 1;
        bool traced = nextRoundIsFirst || (long.IsPow2(round) && round <= LastTracedRound);
        (nextRoundIsFirst, checkpointIsTraced) = (false, checkpointIsTraced || traced);
        Activity? span = traced ? StartInEpoch(Span.Round, round) : null;
        return new Timing(span, Metrics.RoundTime, algorithm, services.Clock);
    }

    /// <summary>Counts the round under way, whose reports the coordinator has merged.</summary>
    public void Merged(IslandReport?[] reports, CoordinatorState state, double sign)
    {
        if (Metrics.Evaluations.Enabled)
        {
            Metrics.Evaluations.Add(reports.Sum(report => report?.Evaluations ?? 0), algorithm);
        }

        Activity? span = Spans.Current()?.SetTag(Tag.Evaluations, state.Evaluations);
        if (state.Best is { Fitness: { IsFeasible: true } best })
        {
            Metrics.ShowBest(study, sign * best.Value);
            span?.SetTag(Tag.BestValue, sign * best.Value);
        }
    }

    /// <summary>Begins to store a checkpoint. The first after each traced round is traced.</summary>
    public Timing Checkpoint(long round)
    {
        Activity? span = checkpointIsTraced ? StartInEpoch(Span.Checkpoint, round) : null;
        checkpointIsTraced = false;
        return new Timing(span, Metrics.CheckpointTime, algorithm, services.Clock);
    }

    /// <summary>Has the final result committed, and tells of it.</summary>
    public async Task FinishAsync(StudyResult result, Func<Task> commit)
    {
        double? best = result.Best is { Feasible: true } ? result.Best.Value : null;
        ActivityContext? parent = submission == default ? opening : submission;
        using Activity? span = parent is null ? null : services.Spans.Start(Span.Finish, study, parent.Value);
        span?.SetTag(Tag.Status, result.Status.ToString())
            .SetTag(Tag.StopReason, result.StopReason?.ToString())
            .SetTag(Tag.Evaluations, result.Evaluations)
            .SetTag(Tag.BestValue, best)
            .SetStatus(result.Status == StudyStatus.Failed ? ActivityStatusCode.Error : default, result.Message);
        await span.WatchAsync(commit());
        LogFinished(services.Logger, study, result.Status, result.StopReason, result.Evaluations, best);
    }

    /// <summary>The epoch is over, for whatever reason.</summary>
    public void Closed() => Metrics.Retire(study);

    [LoggerMessage(1, LogLevel.Information, "Study {Study} started: {Algorithm} on {Islands} islands, seed {Seed}")]
    private static partial void LogStarted(ILogger logger, string study, string algorithm, int islands, long seed);

    [LoggerMessage(2, LogLevel.Information, "Study {Study} resumed after round {Round}")]
    private static partial void LogResumed(ILogger logger, string study, long round);

    [LoggerMessage(3, LogLevel.Warning, "Study {Study} goes back to round {Round}: {Fault}")]
    private static partial void LogFault(ILogger logger, string study, long round, string fault);

    [LoggerMessage(4, LogLevel.Information, "Study {Study} recovered at round {Round}, after a {Cause}")]
    private static partial void LogRecovered(ILogger logger, string study, long round, string cause);

    [LoggerMessage(
        5,
        LogLevel.Information,
        "Study {Study} finished: {Status} ({StopReason}), {Evaluations} evaluations, best {Best}")]
    private static partial void LogFinished(
        ILogger logger, string study, StudyStatus status, StopReason? stopReason, long evaluations, double? best);

    private Activity? StartInEpoch(string name, long round) =>
        opening is { } parent ? services.Spans.Start(name, study, parent)?.SetTag(Tag.Round, round) : null;
}
