using ChaosOpt.Client.Connecting;

namespace ChaosOpt.Client.Operations;

/// <summary>
/// Repeats a grain call until it is answered. That is safe, since every call of a study may be repeated.
/// </summary>
/// <param name="connect">Gives the grains. Its faults are not retried.</param>
/// <param name="patience">How long a call is repeated.</param>
/// <param name="clock">The clock.</param>
/// <param name="closed">Ends every call, when their owner is disposed of.</param>
internal sealed class Caller(
    Func<CancellationToken, Task<IGrainFactory>> connect,
    TimeSpan patience,
    TimeProvider clock,
    CancellationToken closed)
{
    private static readonly TimeSpan FirstWait = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(1);

    public TimeProvider Clock => clock;

    /// <summary>While a program is at work, no call is given up: that would end the program.</summary>
    public RunningCalls Programs { get; } = new();

    /// <summary>Whether the grains are this process's own, whose user may have no cluster at all.</summary>
    private bool IsLocal { get; init; }

    /// <summary>Calls the grains of a silo in this process.</summary>
    public static Caller Local(IGrainFactory grains, TimeSpan patience, TimeProvider clock) =>
        new(_ => Task.FromResult(grains), patience, clock, CancellationToken.None) { IsLocal = true };

    /// <exception cref="ClusterException">No try was answered in time.</exception>
    public async Task<T> CallAsync<T>(Func<IGrainFactory, Task<T>> call, CancellationToken cancellation)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, closed);
        try
        {
            either.Token.ThrowIfCancellationRequested();
            IGrainFactory grains = await connect(either.Token).ConfigureAwait(false);
            return await RepeatAsync(() => call(grains), either.Token).ConfigureAwait(false);
        }
        catch (Exception) when (either.IsCancellationRequested)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new ObjectDisposedException(nameof(ChaosOptClient));
        }
    }

    private async Task<T> RepeatAsync<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        long start = clock.GetTimestamp();
        for (TimeSpan wait = FirstWait; ; wait = wait < LongestWait / 2 ? wait * 2 : LongestWait)
        {
            try
            {
                return await call().WaitAsync(cancellation).ConfigureAwait(false);
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                TimeSpan waited = clock.GetElapsedTime(start);
                if (patience != Timeout.InfiniteTimeSpan && waited >= patience && Programs.Idle.IsCompleted)
                {
                    string lapse = FormattableString.Invariant($"{waited.TotalSeconds:N0} s");
                    string message = IsLocal
                        ? $"{Faults.Tell(error)} Trying again for {lapse} did not help."
                        : $"The cluster has not served a call for {lapse}. {Faults.Tell(error)}";
                    throw new ClusterException(message, error);
                }
            }

            // The jitter keeps many waiting calls from falling on a silo together when it is back.
            await Task.Delay(wait * (0.5 + (Random.Shared.NextDouble() / 2)), clock, cancellation)
                .ConfigureAwait(false);
        }
    }
}
