namespace ChaosOpt.Silo.Server;

/// <summary>
/// Hears that the silo cannot go on, mostly because the cluster has declared it dead. Orleans' own handler would abort
/// the process with a stack trace and a core dump.
/// </summary>
internal sealed class FatalErrors : IFatalErrorHandler
{
    private readonly TaskCompletionSource first = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Fails with a <see cref="SiloException"/> at the first fatal error, and never succeeds.</summary>
    public Task First => first.Task;

    public bool HasJoined { get; set; }

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        string cause = context?.Contains("I am dead", StringComparison.Ordinal) != true
            ? $"The silo cannot continue: {exception?.GetBaseException().Message ?? context}"
            : HasJoined
            ? "The cluster has declared this silo dead, since it did not answer for too long. Its work has gone to "
                + "the others. Start it again to rejoin."
            : "The silo could not join its cluster, since the others got no answer from it. Check that they can reach "
                + "the address that it advertises, and that all use TLS with the same authority, or none does.";
        first.TrySetException(new SiloException(cause, exception));
    }
}
