using System.Runtime.CompilerServices;
using ChaosOpt.Client.Connecting;
using ChaosOpt.Client.Operations;
using ChaosOpt.Trials;

namespace ChaosOpt.Client;

/// <summary>
/// A connection to a ChaosOpt cluster. It is thread-safe and meant to be shared, and it reconnects by itself.
/// </summary>
/// <remarks>
/// Every call may throw <see cref="ClusterException"/>, and one that takes an id
/// <see cref="StudyNotFoundException"/>. A cancellation token ends the call, never the study.
/// </remarks>
public sealed class ChaosOptClient : IAsyncDisposable, IDisposable
{
    private readonly Connection connection;
    private readonly StudyOperations operations;

    /// <summary>Makes a client that connects when it is first used.</summary>
    /// <param name="options">Where the cluster is; by default, a silo on this machine.</param>
    /// <exception cref="StudyException">An address or a certificate cannot be used.</exception>
    public ChaosOptClient(ChaosOptClientOptions? options = null)
    {
        options ??= new ChaosOptClientOptions();
        connection = new Connection(options, TimeProvider.System);
        var caller = new Caller(connection.GetAsync, options.OutageTimeout, TimeProvider.System, connection.Closed);
        operations = new StudyOperations(caller);
        Experiments = new ExperimentClient(caller);
    }

    /// <summary>The cluster's experiments, which compare algorithms over many runs.</summary>
    public ExperimentClient Experiments { get; }

    internal StudyOperations Operations => operations;

    /// <summary>Makes a client, and connects it now.</summary>
    /// <param name="options">Where the cluster is; by default, a silo on this machine.</param>
    /// <param name="cancellationToken">Ends the attempt.</param>
    /// <exception cref="StudyException">An address or a certificate cannot be used.</exception>
    /// <exception cref="ClusterException">The cluster cannot be reached.</exception>
    public static async Task<ChaosOptClient> ConnectAsync(
        ChaosOptClientOptions? options = null, CancellationToken cancellationToken = default)
    {
        var client = new ChaosOptClient(options);
        try
        {
            await client.connection.GetAsync(cancellationToken).ConfigureAwait(false);
            return client;
        }
        catch
        {
            await client.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>
    /// Submits a study. Once this returns, the study is stored and runs to its end with no client attached. Its id
    /// follows from its content and seed, so a study with a seed that is submitted again is the same study. One with
    /// no seed draws a new one in each call.
    /// </summary>
    /// <param name="study">The study. Its objective is anything but a C# function.</param>
    /// <param name="cancellationToken">Ends the call. The study may have been submitted all the same.</param>
    /// <exception cref="StudyException">The study cannot be used, or is larger than the silo allows.</exception>
    public Task<StudyState> SubmitAsync(Study study, CancellationToken cancellationToken = default) =>
        operations.SubmitAsync(study, null, cancellationToken);

    /// <summary>Submits a study under an id of your own, which makes a retry safe even with no seed.</summary>
    /// <param name="study">The study. Its objective is anything but a C# function.</param>
    /// <param name="id">1 to 64 ASCII letters, digits and <c>-_.</c>, starting with a letter or a digit.</param>
    /// <param name="cancellationToken">Ends the call. The study may have been submitted all the same.</param>
    /// <exception cref="StudyException">The study or the id cannot be used, or another study has that id.</exception>
    public Task<StudyState> SubmitAsync(Study study, string id, CancellationToken cancellationToken = default) =>
        operations.SubmitAsync(study, id ?? throw new ArgumentNullException(nameof(id)), cancellationToken);

    /// <summary>
    /// Submits a study that takes over another one's trials, and never asks for their points again. They count towards
    /// its budget. The other study stays as it is.
    /// </summary>
    /// <param name="study">The new study. It has the same variables; their bounds and all else may differ.</param>
    /// <param name="parent">The id of a study that workers evaluated, and that is not running.</param>
    /// <param name="cancellationToken">Ends the call. The study may have been submitted all the same.</param>
    /// <exception cref="StudyException">The study cannot be used, or cannot continue from that one.</exception>
    public Task<StudyState> ContinueAsync(Study study, string parent, CancellationToken cancellationToken = default) =>
        operations.SubmitAsync(
            study, null, parent ?? throw new ArgumentNullException(nameof(parent)), cancellationToken);

    /// <summary>
    /// Every evaluation that a study has made so far, in order. Workers' trials are kept until the study is deleted,
    /// and are fetched a page at a time. Those of a formula, a benchmark or a fit are computed again in this process.
    /// </summary>
    public IAsyncEnumerable<TrialRecord> GetTrialsAsync(string id, CancellationToken cancellationToken = default) =>
        operations.Trials.ReadAsync(id, cancellationToken);

    /// <summary>Submits a study, evaluates its trials here, and gives its result.</summary>
    /// <param name="study">The study. Its objective is external.</param>
    /// <param name="objective">
    /// Gives a point's answer. An exception is a failed evaluation. Its token is cancelled when the answer is no longer
    /// wanted, and running calls are awaited.
    /// </param>
    /// <param name="parallelism">How many calls run at once. It does not change the result.</param>
    /// <param name="cancellationToken">Ends the work here. The study waits for other workers.</param>
    /// <exception cref="StudyException">The study cannot be used, or takes no workers.</exception>
    public async Task<StudyResult> RunAsync(
        Study study,
        Func<Point, CancellationToken, Task<Answer>> objective,
        int parallelism = 1,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        WorkLoop.Check(objective, parallelism);
        if (study.Objective is not WorkerObjective)
        {
            throw WorkLoop.NoWorkers();
        }

        StudyState state = await SubmitAsync(study, cancellationToken).ConfigureAwait(false);
        return await WorkAsync(state.Id, objective, parallelism, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Submits a study, evaluates its trials here with a function that blocks, and gives its result.</summary>
    /// <inheritdoc cref="RunAsync(Study, Func{Point, CancellationToken, Task{Answer}}, int, CancellationToken)"/>
    public Task<StudyResult> RunAsync(
        Study study,
        Func<Point, Answer> objective,
        int parallelism = 1,
        CancellationToken cancellationToken = default) =>
        RunAsync(study, WorkLoop.OnThreads(objective), parallelism, cancellationToken);

    /// <summary>Evaluates trials of a submitted study, beside any other workers, and gives its result.</summary>
    /// <param name="id">The study's id.</param>
    /// <param name="objective">
    /// Gives a point's answer. An exception is a failed evaluation. Its token is cancelled when the answer is no longer
    /// wanted, and running calls are awaited.
    /// </param>
    /// <param name="parallelism">How many calls run at once. It does not change the result.</param>
    /// <param name="cancellationToken">Ends the work here. Trials with no answer go to other workers.</param>
    /// <exception cref="StudyException">The study takes no workers.</exception>
    public Task<StudyResult> WorkAsync(
        string id,
        Func<Point, CancellationToken, Task<Answer>> objective,
        int parallelism = 1,
        CancellationToken cancellationToken = default) =>
        operations.WorkAsync(id, objective, parallelism, cancellationToken);

    /// <summary>Evaluates trials of a submitted study with a function that blocks, and gives its result.</summary>
    /// <inheritdoc cref="WorkAsync(string, Func{Point, CancellationToken, Task{Answer}}, int, CancellationToken)"/>
    public Task<StudyResult> WorkAsync(
        string id, Func<Point, Answer> objective, int parallelism = 1, CancellationToken cancellationToken = default) =>
        WorkAsync(id, WorkLoop.OnThreads(objective), parallelism, cancellationToken);

    /// <summary>
    /// Joins a submitted study as a worker that asks and tells. Its trials stay its own, however long they take, until
    /// it is disposed of or its process ends.
    /// </summary>
    /// <exception cref="StudyException">The study takes no workers.</exception>
    public Task<TrialSession> JoinAsync(string id, CancellationToken cancellationToken = default) =>
        operations.JoinAsync(id, cancellationToken);

    /// <summary>How a study stands now.</summary>
    public Task<StudyState> GetStatusAsync(string id, CancellationToken cancellationToken = default) =>
        operations.GetStatusAsync(id, cancellationToken);

    /// <summary>
    /// The study's state now, then as it changes, up to five times a second, and last its end. It goes on through
    /// pauses and outages. After a crash the count of evaluations may step back to the last checkpoint.
    /// </summary>
    public IAsyncEnumerable<StudyState> WatchAsync(string id, CancellationToken cancellationToken = default) =>
        operations.WatchAsync(id, cancellationToken);

    /// <summary>Waits, through pauses and outages, until the study is completed, cancelled or failed.</summary>
    public Task<StudyResult> WaitForResultAsync(string id, CancellationToken cancellationToken = default) =>
        operations.WaitForResultAsync(id, cancellationToken);

    /// <summary>The cluster's studies, the newest first. They are fetched a page at a time.</summary>
    /// <param name="status">Only the studies that have this status; by default all.</param>
    /// <param name="cancellationToken">Ends the listing.</param>
    public async IAsyncEnumerable<StudySummary> ListAsync(
        StudyStatus? status = null, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        string? cursor = null;
        do
        {
            StudyPage page = await operations.ListAsync(status, cursor, StudyPage.Largest, cancellationToken)
                .ConfigureAwait(false);
            foreach (StudySummary study in page.Studies)
            {
                yield return study;
            }

            cursor = page.Next;
        }
        while (cursor is not null);
    }

    /// <summary>Pauses a study, which does not change its result. One that has ended stays as it is.</summary>
    public Task<StudyState> PauseAsync(string id, CancellationToken cancellationToken = default) =>
        operations.PauseAsync(id, cancellationToken);

    /// <summary>Resumes a paused study. Any other study is not changed.</summary>
    public Task<StudyState> ResumeAsync(string id, CancellationToken cancellationToken = default) =>
        operations.ResumeAsync(id, cancellationToken);

    /// <summary>Ends a study permanently, and keeps its best so far. One that has ended stays as it is.</summary>
    public Task<StudyState> CancelAsync(string id, CancellationToken cancellationToken = default) =>
        operations.CancelAsync(id, cancellationToken);

    /// <summary>Ends a study if it has not ended, and removes all its stored data, including its result.</summary>
    public Task DeleteAsync(string id, CancellationToken cancellationToken = default) =>
        operations.DeleteAsync(id, cancellationToken);

    /// <summary>
    /// Closes the connection. Running calls throw <see cref="ObjectDisposedException"/>; studies go on.
    /// </summary>
    public ValueTask DisposeAsync() => connection.DisposeAsync();

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => Task.Run(() => DisposeAsync().AsTask()).GetAwaiter().GetResult();
}
