using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ChaosOpt.Cli;

/// <summary>Turns Ctrl+C and SIGTERM into a cancellation. A later repeat ends the process at once.</summary>
internal sealed class Interruption : IDisposable
{
    // Wrappers such as `timeout` deliver one request twice: to the process and to its group.
    private static readonly TimeSpan Echo = TimeSpan.FromSeconds(1);

    // Never disposed: it holds no timer, and a signal may arrive while the registrations are being removed.
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private long firstAt;

    public Interruption() => registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
    ];

    public CancellationToken Token => source.Token;

    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private void OnSignal(PosixSignalContext context)
    {
        Interlocked.CompareExchange(ref firstAt, Stopwatch.GetTimestamp(), 0);
        context.Cancel = Stopwatch.GetElapsedTime(firstAt) < Echo;
        _ = source.CancelAsync();
    }
}
