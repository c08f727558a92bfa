namespace ChaosOpt.Rounds;

/// <summary>A study's running time, and a token that its time rule cancels.</summary>
internal sealed class Deadline : IDisposable
{
    /// <summary>Timers reach 49 days at most, so a longer time is only looked at between rounds.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(30);

    private readonly TimeProvider clock;
    private readonly TimeSpan? limit;
    private readonly TimeSpan before;
    private readonly long started;
    private readonly CancellationTokenSource source;

    /// <param name="limit">The study's time rule, if it has one.</param>
    /// <param name="before">How long it has run already.</param>
    /// <param name="clock">The clock.</param>
    /// <param name="interruption">Cancels the token too.</param>
    public Deadline(TimeSpan? limit, TimeSpan before, TimeProvider clock, CancellationToken interruption)
    {
        (this.limit, this.before, this.clock) = (limit, before, clock);
        started = clock.GetTimestamp();
        source = limit - before is { } left && left < LongestWait
            ? new CancellationTokenSource(left > TimeSpan.Zero ? left : TimeSpan.Zero, clock)
            : new CancellationTokenSource();
        Registration = interruption.Register(source.Cancel);
    }

    public TimeSpan Elapsed => before + clock.GetElapsedTime(started);

    /// <summary>Cancelled when the time is up or the run is interrupted.</summary>
    public CancellationToken Token => source.Token;

    /// <summary>Whether the run must stop. It reads the clock, since timers are late on a busy machine.</summary>
    public bool HasPassed => source.IsCancellationRequested || Elapsed >= limit;

    private CancellationTokenRegistration Registration { get; }

    public void Dispose()
    {
        Registration.Dispose();
        source.Dispose();
    }
}
