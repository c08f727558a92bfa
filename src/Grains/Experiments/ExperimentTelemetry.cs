using System.Diagnostics;
using ChaosOpt.Grains.Interfaces.Telemetry;
using ChaosOpt.Grains.Studies;
using Microsoft.Extensions.Logging;
using static ChaosOpt.Grains.Interfaces.Telemetry.TelemetryNames;

namespace ChaosOpt.Grains.Experiments;

/// <summary>
/// The spans and logs of one driver of an experiment. As in a study, no span lasts as long as the whole, and all else
/// hangs under the span that opened its epoch.
/// </summary>
/// <param name="id">The experiment's id.</param>
/// <param name="first">Its record when the driver began.</param>
/// <param name="takesOver">Whether the driver found it running, as opposed to being told to start or resume it.</param>
/// <param name="services">The silo's services.</param>
internal sealed partial class ExperimentTelemetry(
    string id, ExperimentRecord first, bool takesOver, ExperimentServices services)
{
    /// <summary>Of an epoch's writes of runs, each power of two up to this one has a span.</summary>
    private const int LastTracedWrite = 1 << 10;

    private readonly ActivityContext submission = Spans.Parse(first.TraceParent);
    private string? cause = takesOver && first.Epoch > 0 ? Cause.Takeover : null;
    private long openings;
    private int writes;
    private int done;

    /// <summary>The span that opened this epoch, for the runners; null where the epoch is not traced.</summary>
    public string? Epoch { get; private set; }

    [LoggerMessage(16, LogLevel.Information, "The experiment {Experiment} is {Status} after {Done} of {Runs} runs.")]
    public static partial void LogStopped(ILogger logger, string experiment, StudyStatus status, int done, int runs);

    /// <summary>The span of setting out in a new epoch.</summary>
    public Activity? Opening(long epoch)
    {
        string name = cause is not null ? Span.RecoverExperiment
            : epoch == 1 ? Span.StartExperiment
            : Span.ResumeExperiment;

        // While the store is down the epoch stands still, so the tries count too.
        bool traced = Math.Max(epoch, ++openings) <= StudyTelemetry.LastTracedEpoch;
        Activity? span = Start(name, traced ? submission : default);
        (Epoch, writes) = (span is { Recorded: true } ? span.Id : null, 0);
        return span?.SetTag(Tag.Epoch, epoch).SetTag(Tag.Cause, cause);
    }

    /// <summary>The epoch is stored, and so many runs were found in the store.</summary>
    public void Opened(long epoch, int stored)
    {
        done = stored;
        Spans.Current()?.SetTag(Tag.Done, done);
        if (cause is null && epoch == 1)
        {
            LogStarted(services.Logger, id, first.Runs);
        }
        else
        {
            LogResumed(services.Logger, id, done, first.Runs);
        }
    }

    /// <param name="faults">How many there have been in a row. Only a few of a long outage are logged.</param>
    /// <param name="message">The last one.</param>
    public void Faulted(int faults, string message)
    {
        cause = Cause.Fault;
        if (int.IsPow2(faults))
        {
            LogFault(services.Logger, id, message);
        }
    }

    public void LostSilo(string silo, int runs, string message) =>
        LogLostSilo(services.Logger, id, runs, silo, message);

    /// <summary>The span of storing runs, after which so many are stored.</summary>
    public Activity? Storing(int stored) => (stored == first.Runs ? Start(Span.FinishExperiment, submission)
        : stored > done && int.IsPow2(++writes) && writes <= LastTracedWrite ? Start(Span.StoreRuns, Spans.Parse(Epoch))
        : null)?.SetTag(Tag.Done, stored);

    /// <summary>Logs each tenth of the runs, and the end.</summary>
    public void Stored(int stored, TimeSpan elapsed)
    {
        if (stored == first.Runs)
        {
            LogFinished(services.Logger, id, stored, Math.Round(elapsed.TotalSeconds, 1));
        }
        else if (10L * stored / first.Runs > 10L * done / first.Runs)
        {
            LogProgress(services.Logger, id, stored, first.Runs);
        }

        done = stored;
    }

    [LoggerMessage(11, LogLevel.Information, "The experiment {Experiment} started, with {Runs} runs.")]
    private static partial void LogStarted(ILogger logger, string experiment, int runs);

    [LoggerMessage(12, LogLevel.Information, "The experiment {Experiment} resumed after {Done} of {Runs} runs.")]
    private static partial void LogResumed(ILogger logger, string experiment, int done, int runs);

    [LoggerMessage(13, LogLevel.Warning, "The experiment {Experiment} goes back to its stored runs: {Fault}")]
    private static partial void LogFault(ILogger logger, string experiment, string fault);

    [LoggerMessage(14, LogLevel.Information, "The experiment {Experiment} has stored {Done} of {Runs} runs.")]
    private static partial void LogProgress(ILogger logger, string experiment, int done, int runs);

    [LoggerMessage(15, LogLevel.Information, "The experiment {Experiment} finished its {Runs} runs in {Seconds} s.")]
    private static partial void LogFinished(ILogger logger, string experiment, int runs, double seconds);

    [LoggerMessage(17, LogLevel.Warning, "The experiment {Experiment} takes back {Runs} runs from {Silo}: {Fault}")]
    private static partial void LogLostSilo(ILogger logger, string experiment, int runs, string silo, string fault);

    private Activity? Start(string name, ActivityContext parent)
    {
        // The driver has inherited the span of the call that made it.
        Activity.Current = null;
        return parent == default
            ? null
            : services.Spans.StartInExperiment(name, id, parent)?.SetTag(Tag.Runs, first.Runs);
    }
}
