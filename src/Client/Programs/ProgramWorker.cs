using ChaosOpt.Client.Operations;
using ChaosOpt.Trials;

namespace ChaosOpt.Client.Programs;

/// <summary>
/// Answers a study's trials with a program, in the background, until the study ends, its owner stops it or the program
/// proves to be broken.
/// </summary>
internal sealed class ProgramWorker : IAsyncDisposable
{
    private readonly StudyOperations studies;
    private readonly string id;
    private readonly ProgramRunner runner;
    private readonly ProgramSupervisor supervisor;
    private readonly Task working;

    /// <param name="studies">The silo or the cluster.</param>
    /// <param name="id">The study.</param>
    /// <param name="runner">What to run. It comes from this worker's owner, never from the cluster.</param>
    /// <param name="firstFailure">Hears why the first failed call did, since the result may be hours away.</param>
    /// <param name="interruption">Stops the work. A call that it cuts short is no answer.</param>
    public ProgramWorker(
        StudyOperations studies,
        string id,
        ProgramRunner runner,
        Action<string> firstFailure,
        CancellationToken interruption)
    {
        (this.studies, this.id, this.runner) = (studies, id, runner);
        supervisor = new ProgramSupervisor(firstFailure, interruption);
        working = WorkAsync(runner.Parallel);
    }

    /// <inheritdoc cref="ProgramSupervisor.Stopped"/>
    public CancellationToken Stopped => supervisor.Stopped;

    /// <inheritdoc cref="ProgramSupervisor.Fault"/>
    public Exception? Fault => supervisor.Fault;

    /// <summary>Stops, and returns once every program has ended.</summary>
    public async ValueTask DisposeAsync()
    {
        await supervisor.StopAsync(null).ConfigureAwait(false);
        await working.ConfigureAwait(false);
        await runner.DisposeAsync().ConfigureAwait(false);
        supervisor.Dispose();
    }

    private async Task WorkAsync(int parallel)
    {
        try
        {
            TrialSession session = await studies.JoinAsync(id, Stopped).ConfigureAwait(false);
            await using (session.ConfigureAwait(false))
            {
                await WorkLoop.RunTrialsAsync(session, AnswerAsync, parallel, Stopped).ConfigureAwait(false);
            }
        }
        catch (Exception error)
        {
            await supervisor.StopAsync(error).ConfigureAwait(false);
        }

        Task<Answer> AnswerAsync(Trial trial, CancellationToken stop) =>
            supervisor.GuardAsync(() => CallAsync(trial, stop), stop);
    }

    private async Task<Answer> CallAsync(Trial trial, CancellationToken cancellation)
    {
        Answer answer = await runner.CallAsync(trial.Point, trial.Number, cancellation).ConfigureAwait(false);
        await supervisor.CountAsync(answer, StandingAsync).ConfigureAwait(false);
        return answer;

        async Task<StudyResult> StandingAsync() =>
            (await studies.GetStatusAsync(id, cancellation).ConfigureAwait(false)).Result;
    }
}
