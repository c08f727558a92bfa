using ChaosOpt.Cli.Output;
using ChaosOpt.Cli.Progress;
using ChaosOpt.Client;

namespace ChaosOpt.Cli.Commands;

/// <summary>Waits for an experiment and reports on it, for every command that does.</summary>
/// <param name="experiments">Where the experiment is.</param>
/// <param name="show">Shows a result in the forms that were asked for.</param>
internal sealed class ExperimentFollower(ExperimentClient experiments, Action<ExperimentResult> show)
{
    /// <summary>How long a call is repeated where the local store fails, and runs are read after Ctrl+C.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <summary>Waits for the end of an experiment on a cluster, and reports. Ctrl+C leaves it running.</summary>
    public async Task<int> FollowAsync(ExperimentState state, bool progress, CancellationToken interruption)
    {
        try
        {
            state = await WaitAsync(state, progress, interruption);
            if (state.HasEnded)
            {
                return await ReportAsync(state, interruption);
            }

            Terminal.Note($"The experiment stays on the cluster. 'chaosopt cancel {state.Id}' stops it.");
            using var limit = new CancellationTokenSource(Patience);
            await ReportAsync(state, limit.Token);
        }
        catch (StudyNotFoundException)
        {
            throw new ClusterException($"The experiment {state.Id} has been deleted.");
        }
        catch (OperationCanceledException)
        {
            Terminal.Note("The cluster has not sent the runs so far.");
        }

        return ExitCode.Interrupted;
    }

    /// <summary>Its state at its end, or at Ctrl+C.</summary>
    public Task<ExperimentState> WaitAsync(ExperimentState state, bool progress, CancellationToken interruption) =>
        progress && !state.HasEnded
            ? ProgressDisplay.ShowAsync(display =>
                experiments.WaitAsync(state, now => display(new ExperimentStanding(now)), interruption))
            : experiments.WaitAsync(state, null, interruption);

    /// <summary>Shows what the stored runs say, and gives the exit code, unless Ctrl+C has another.</summary>
    public async Task<int> ReportAsync(ExperimentState state, CancellationToken cancellation) =>
        Report(state, await experiments.CompareAsync(state, cancellation), show);

    /// <summary>Warns that a new experiment is not the unfinished one in any of those folders.</summary>
    public static void NoteNamesake(IEnumerable<string> folders)
    {
        if (folders.FirstOrDefault() is { } other)
        {
            Terminal.Note($"Starting over: the experiment differs from the unfinished one in {other}.");
        }
    }

    /// <summary>Says how to resume an experiment that has stopped on this machine, and gives the exit code.</summary>
    public static int Unfinished(StudyStatus status)
    {
        Terminal.Note("Run the same command to resume.");
        return status == StudyStatus.Cancelled ? ExitCode.Interrupted : ExitCode.Failure;
    }

    /// <summary>Shows a result, says what it lacks, and gives the exit code.</summary>
    public static int Report(ExperimentState state, ExperimentResult result, Action<ExperimentResult> show)
    {
        IReadOnlyList<RunRecord> runs = result.Runs;
        show(result);
        if (state.Status == StudyStatus.Failed)
        {
            Terminal.Error($"The experiment cannot continue: {state.Message}");
        }

        if (runs.Count < state.Runs)
        {
            string why = state.Status == StudyStatus.Cancelled ? "was stopped" : "is not complete";
            string share = new ExperimentStanding(state with { Done = runs.Count }).Runs;
            Terminal.Note($"The experiment {why}: the report covers {share}.");
        }

        return state.Status == StudyStatus.Paused ? ExitCode.Interrupted
            : runs.Count == state.Runs && runs.Any(run => run.Feasible) ? ExitCode.Success
            : ExitCode.Failure;
    }
}
