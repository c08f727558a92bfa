using System.Diagnostics;

namespace ChaosOpt.Silo.Server;

/// <summary>
/// Hears that the silo cannot go on, mostly because the cluster has declared it dead. Orleans' own handler would abort
/// the process with a stack trace and a core dump.
/// </summary>
internal sealed class FatalErrors : IFatalErrorHandler
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);

    /// <summary>A stall of this length misses a probe.</summary>
    private static readonly TimeSpan Starved = TimeSpan.FromSeconds(1.5);

    private readonly TaskCompletionSource first = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long ticked = Stopwatch.GetTimestamp();
    private TimeSpan longestStall;

    public FatalErrors() => TimeStallsAsync().Ignore();

    /// <summary>Fails with a <see cref="SiloException"/> at the first fatal error, and never succeeds.</summary>
    public Task First => first.Task;

    public bool HasJoined { get; set; }

    /// <summary>The longest time for which the process got no processor while it was joining.</summary>
    private TimeSpan LongestStall => new[] { Stopwatch.GetElapsedTime(ticked), longestStall }.Max();

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        string cause = context?.Contains("I am dead", StringComparison.Ordinal) != true
            ? $"The silo cannot continue: {exception?.GetBaseException().Message ?? context}"
            : HasJoined
            ? "The cluster has declared this silo dead, since it did not answer for too long. Its work has gone to "
                + "the others. Start it again to rejoin."
            : $"The silo could not join its cluster, since the others got no answer from it. {AdviseOnJoining()}";
        first.TrySetException(new SiloException(cause, exception));
    }

    /// <summary>Ends the silo as a kill would: an orderly stop would wait for what it cannot reach.</summary>
    public void Leave(string reason) => first.TrySetException(new SiloException(
        $"The silo leaves its cluster, since {reason} Its work goes to the others. Start it again to rejoin."));

    private string AdviseOnJoining() => LongestStall >= Starved
        ? FormattableString.Invariant($"It stood still for {LongestStall.TotalSeconds:N0} s while it was starting. ")
            + "Give it more processor time, and start it again."
        : "Check that they can reach the address that it advertises, that its machine is not overloaded, and that all "
            + "use TLS with the same authority, or none does.";

    private async Task TimeStallsAsync()
    {
        while (!HasJoined && !First.IsCompleted)
        {
            await Task.Delay(Tick);
            longestStall = LongestStall;
            ticked = Stopwatch.GetTimestamp();
        }
    }
}
