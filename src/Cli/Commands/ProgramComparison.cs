using System.Diagnostics;
using ChaosOpt.Cli.Output;
using ChaosOpt.Cli.Progress;
using ChaosOpt.Client;
using ChaosOpt.Client.Programs;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Storage;
using static System.FormattableString;

namespace ChaosOpt.Cli.Commands;

/// <summary>What <c>chaosopt compare</c> does with an experiment that has programs.</summary>
/// <param name="experiment">The experiment.</param>
/// <param name="runs">Its runs, with their programs.</param>
/// <param name="options">Where it is stored, and its threads.</param>
internal sealed class ProgramComparison(Experiment experiment, ProgramExperiment runs, EmbeddedRunOptions options)
{
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(200);

    /// <summary>Whether to show no progress.</summary>
    public required bool IsQuiet { get; init; }

    /// <summary>Says that the experiment starts or resumes, given its state and whether it is new.</summary>
    public required Action<ExperimentState, bool> Announce { get; init; }

    /// <summary>Shows a result in the forms that were asked for.</summary>
    public required Action<ExperimentResult> Show { get; init; }

    /// <summary>Runs what is not stored yet, reports, and gives the exit code.</summary>
    public async Task<int> RunAsync()
    {
        using var interruption = new Interruption();
        ExperimentResult result;
        try
        {
            result = await ComputeAsync(interruption.Token);
        }
        catch (Exception error) when (error is StoreException or IOException or UnauthorizedAccessException)
        {
            Terminal.Error(error is StoreException ? error.Message : $"The store fails: {error.Message}");
            return ExitCode.Failure;
        }

        StudyStatus status = runs.Fault is null ? result.Status : StudyStatus.Failed;
        int code = ExperimentFollower.Report(State(status) with { Message = runs.Fault?.Message }, result, Show);
        return status == StudyStatus.Completed ? code : ExperimentFollower.Unfinished(status);
    }

    private async Task<ExperimentResult> ComputeAsync(CancellationToken interruption)
    {
        using var folder = new RunFolder(options.Store, experiment.Name, Hash(), "experiment");
        if (options.Fresh)
        {
            folder.Clear();
        }

        using var journal = new ExperimentJournal(folder.Journal);
        double calls = runs.Resume(journal);
        if (journal.IsEmpty)
        {
            ExperimentFollower.NoteNamesake(folder.UnfinishedNamesakes());
        }

        Announce(State(runs.Done == experiment.Runs ? StudyStatus.Completed : StudyStatus.Running), journal.IsEmpty);
        if (calls > 0 && !IsQuiet)
        {
            Terminal.Note(Invariant($"That takes at most {calls:N0} {(journal.IsEmpty ? "" : "more ")}program calls."));
        }

        int stored = runs.Done;
        Task<ExperimentResult> work =
            runs.RunAsync(journal, options.Threads, ProgramArguments.NoteFailure, interruption);
        ExperimentResult result =
            await (IsQuiet ? work : ProgressDisplay.ShowAsync(show => WatchAsync(work, stored, show)));
        if (result.Status == StudyStatus.Completed)
        {
            folder.Finish("{}");
        }

        return result;
    }

    private async Task<ExperimentResult> WatchAsync(Task<ExperimentResult> work, int stored, Action<IStanding> show)
    {
        var watch = Stopwatch.StartNew();
        while (await Task.WhenAny(work, Task.Delay(Refresh)) != work)
        {
            // The stored runs are taken to have lasted as long as this process's.
            ExperimentState state = State(StudyStatus.Running);
            double elapsed = watch.Elapsed.TotalSeconds * state.Done / Math.Max(1, state.Done - stored);
            show(new ExperimentStanding(state with { ElapsedSeconds = elapsed }));
        }

        return await work;
    }

    /// <summary>The id leaves out where the programs are and which files they use, and both change results.</summary>
    private string Hash() => StudyId.Hash(string.Join('\n', experiment.Problems
        .Where(problem => problem.Study.Objective is CommandObjective)
        .Select(problem => $"{Path.GetRelativePath(options.Store, problem.Folder!)} {StudyFile.Hash(problem.Study)}")
        .Prepend(runs.Id)));

    private ExperimentState State(StudyStatus status) => new()
    {
        Id = runs.Id,
        Name = experiment.Name,
        Status = status,
        Runs = experiment.Runs,
        Done = runs.Done,
        ElapsedSeconds = 0,
        Silos = new Dictionary<string, int>(),
    };
}
