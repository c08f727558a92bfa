using System.Collections.Concurrent;
using ChaosOpt.Client.Programs.Folders;
using ChaosOpt.Problems;
using ChaosOpt.Space;

namespace ChaosOpt.Client.Programs;

/// <summary>
/// Calls a program as an objective, from any number of threads. docs/workers.md has the protocol. Dispose of it once
/// no call is under way, to end the persistent programs.
/// </summary>
internal sealed class ProgramRunner : IAsyncDisposable
{
    private const int MostWarnings = 10;

    private readonly CommandObjective objective;
    private readonly string home;
    private readonly string store;
    private readonly ProgramSettings settings;
    private readonly CallFolders? folders;
    private readonly SharedFolderWatch? watch;
    private readonly ConcurrentStack<ProgramSlot> idle = new();
    private ProgramLauncher? launcher;
    private int slots;
    private long calls;
    private bool hasHadValue;

    /// <param name="objective">The command, and the rules of a call. It never comes from a cluster.</param>
    /// <param name="folder">Where its paths start, and where it runs unless calls have folders of their own.</param>
    /// <param name="settings">Its surroundings.</param>
    /// <exception cref="StudyException">A template or a file is missing, or cannot be used.</exception>
    public ProgramRunner(CommandObjective objective, string folder, ProgramSettings? settings = null)
    {
        (this.objective, this.settings) = (objective, settings ??= new());
        home = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        store = Path.TrimEndingDirectorySeparator(
            Path.GetFullPath(settings.Store ?? Path.Combine(home, ProgramSettings.UsualStore)));
        if (objective.HasCallFolders)
        {
            // Which trial of a noisy study is the best is known only at its end.
            bool keepsAll = objective is { Noisy: true, Keep: KeptFolders.Best };
            folders = new CallFolders(store, settings.Name, keepsAll ? KeptFolders.All : objective.Keep);
        }
        else if (settings.Parallel > 1)
        {
            watch = objective.Read.Count == 0 ? new(home, store, settings.Parallel) : throw new StudyException(
                "objective.read",
                $"Parallel calls would all write {objective.Read.Values.First().File} in one folder. Give each a "
                + "folder of its own: list the program's inputs under 'files' or 'templates', or write files = [].");
        }

        launcher = settings.Problem is { } problem ? Prepare(problem.Layout) : null;
    }

    public int Parallel => settings.Parallel;

    /// <summary>Calls it for a point that is no study's trial. Such calls are numbered as they come.</summary>
    public Task<Answer> CallAsync(Point point, CancellationToken cancellation) =>
        CallAsync(point, Interlocked.Increment(ref calls), cancellation);

    /// <summary>The program's answer at a point, or the reason why its last try failed.</summary>
    /// <exception cref="ProgramException">The program cannot be started.</exception>
    /// <exception cref="StudyException">The command does not suit the point's variables.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled, and the program has been ended.</exception>
    public async Task<Answer> CallAsync(Point point, long trial, CancellationToken cancellation)
    {
        launcher ??= Prepare(point.Layout);
        ProgramSlot slot = idle.TryPop(out ProgramSlot? free)
            ? free
            : new ProgramSlot(objective, launcher, Interlocked.Increment(ref slots));
        try
        {
            for (int retries = objective.Retries; ; retries--)
            {
                Answer answer = await TryAsync(slot, point, trial, cancellation).ConfigureAwait(false);
                if (watch?.Look() is { } warning)
                {
                    settings.Note($"warning: {warning}");
                }

                if (answer.Failure is null || retries <= 0)
                {
                    return answer;
                }
            }
        }
        finally
        {
            idle.Push(slot);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(idle.Select(slot => slot.DisposeAsync().AsTask())).ConfigureAwait(false);
        foreach (string note in folders?.Close() ?? [])
        {
            settings.Note(note);
        }
    }

    private ProgramLauncher Prepare(PointLayout layout)
    {
        var prepared = new ProgramLauncher(objective, home, store, layout);
        foreach (string warning in prepared.Warnings.Take(MostWarnings))
        {
            settings.Note($"warning: {warning}");
        }

        return prepared;
    }

    private async Task<Answer> TryAsync(ProgramSlot slot, Point point, long trial, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        string? own = null;
        Answer answer;
        Fitness? fitness = null;
        try
        {
            own = folders?.Create(trial);
            launcher!.Inputs?.WriteTo(own!, point);
            OutputFiles? outputs = objective.Read.Count == 0 ? null : new(objective.Read, own ?? home);
            await Task.Delay(outputs?.TimeToSettle ?? TimeSpan.Zero, cancellation).ConfigureAwait(false);
            answer = await slot.CallAsync(new(point, trial, own ?? home, outputs), cancellation).ConfigureAwait(false);
            (answer, fitness) = Judge(point, answer);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ProgramException($"The files of a call cannot be prepared: {error.Message}", error);
        }
        finally
        {
            own = own is not null && folders!.Settle(own, trial, fitness) ? own : null;
        }

        return answer.In(own);
    }

    /// <summary>What the study will make of an answer. If that is a failure, it is one here already.</summary>
    private (Answer Answer, Fitness Fitness) Judge(Point point, Answer answer)
    {
        if (settings.Problem is not { Answers: { } formulas } problem)
        {
            return (answer, answer.Failure is null ? new Fitness(answer.Value, 0) : Fitness.Failed);
        }

        Answer completed = formulas.Complete(point.SlotsIn(problem.Layout), answer);
        if (completed.Failure == WorkerFormulas.NoValue && objective.Read.Count > 0 && !hasHadValue)
        {
            // Every further call would be wasted too.
            throw new ProgramException(
                "The study has no value: the program printed none, and no output under [objective.read] is named "
                + $"'value'. Name one under [objective], as in value = \"{objective.Read.Keys.First()}\".");
        }

        hasHadValue |= completed.Failure is null;
        return (completed.Failure is null ? answer : completed, problem.Judge(completed));
    }
}
