using ChaosOpt.Client.Operations;
using ChaosOpt.Client.Workers;
using ChaosOpt.Trials;

namespace ChaosOpt.Client.Programs;

/// <summary>
/// Answers a study's trials with a program, in the background, until the study ends, its owner stops it or the program
/// proves to be broken. An outage cuts no call short, and loses no answer.
/// </summary>
internal sealed class ProgramWorker : IAsyncDisposable
{
    private readonly StudyOperations studies;
    private readonly string id;
    private readonly ProgramRunner runner;
    private readonly Outbox outbox;
    private readonly ProgramSupervisor supervisor;
    private readonly Task working;

    /// <param name="studies">The silo or the cluster.</param>
    /// <param name="id">The study.</param>
    /// <param name="runner">What to run. It comes from this worker's owner, never from the cluster.</param>
    /// <param name="outbox">Keeps answers until they are delivered. The worker disposes of it.</param>
    /// <param name="firstFailure">Hears why the first failed call did, since the result may be hours away.</param>
    /// <param name="interruption">Stops the work. A call that it cuts short is no answer.</param>
    public ProgramWorker(
        StudyOperations studies,
        string id,
        ProgramRunner runner,
        Outbox outbox,
        Action<string> firstFailure,
        CancellationToken interruption)
    {
        (this.studies, this.id, this.runner, this.outbox) = (studies, id, runner, outbox);
        supervisor = new ProgramSupervisor(firstFailure, interruption);
        working = WorkAsync(runner.Parallel);
    }

    /// <inheritdoc cref="ProgramSupervisor.Stopped"/>
    public CancellationToken Stopped => supervisor.Stopped;

    /// <inheritdoc cref="ProgramSupervisor.Fault"/>
    public Exception? Fault => supervisor.Fault;

    /// <inheritdoc cref="RunningCalls.Idle"/>
    public Task Idle => studies.Programs.Idle;

    /// <summary>Stops, and returns once every program has ended.</summary>
    public async ValueTask DisposeAsync()
    {
        await supervisor.StopAsync(null).ConfigureAwait(false);
        await working.ConfigureAwait(false);
        outbox.Dispose();
        await runner.DisposeAsync().ConfigureAwait(false);
        supervisor.Dispose();
    }

    private async Task WorkAsync(int parallel)
    {
        try
        {
            await outbox.DeliverKeptAsync(kept =>
                    studies.Workers.AnswerAsync(id, Environment.MachineName, kept.Trial, kept.Answer, Stopped))
                .ConfigureAwait(false);
            TrialSession session = await studies.JoinAsync(id, outbox.Remove, Stopped).ConfigureAwait(false);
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
        try
        {
            Answer answer = await studies.Programs.CountAsync(RunAsync).ConfigureAwait(false);
            await supervisor.CountAsync(answer, StandingAsync).ConfigureAwait(false);
            return answer;
        }
        catch (ProgramException error) when (error.InnerException is IOException)
        {
            // There is no room for this call's files, but the calls that have theirs can finish.
            await Idle.ConfigureAwait(false);
            throw;
        }

        async Task<Answer> RunAsync()
        {
            Answer answer = await runner.CallAsync(trial.Point, trial.Number, cancellation).ConfigureAwait(false);

            // A failure is not kept: the full disk or the outage that keeps it from the store may have caused it.
            if (answer.Failure is null)
            {
                outbox.Add(trial.Id, answer);
            }

            return answer;
        }

        async Task<StudyResult> StandingAsync() =>
            (await studies.GetStatusAsync(id, cancellation).ConfigureAwait(false)).Result;
    }
}
