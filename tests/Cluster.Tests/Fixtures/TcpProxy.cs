using System.Net;
using System.Net.Sockets;

namespace ChaosOpt.Cluster.Tests.Fixtures;

/// <summary>How a link fails.</summary>
public enum Cut
{
    /// <summary>Open connections are reset, and so is each new one.</summary>
    Refuse,

    /// <summary>Connections stay open and carry nothing until the link is restored, as if packets were lost.</summary>
    BlackHole,
}

/// <summary>A link on loopback that a test can cut. It suits any protocol in which the caller speaks first.</summary>
internal sealed class TcpProxy : IDisposable
{
    private readonly CancellationTokenSource disposed = new();
    private readonly TcpListener listener;
    private readonly int target;
    private volatile State state = new(null, _ => false);

    /// <param name="target">The port on 127.0.0.1 that connections are passed to.</param>
    /// <param name="listen">Where to listen, or null for a free port on 127.0.0.1.</param>
    public TcpProxy(int target, IPEndPoint? listen = null)
    {
        this.target = target;
        listener = new TcpListener(listen ?? new IPEndPoint(IPAddress.Loopback, 0));
        listener.Start();
        Port = ((IPEndPoint)listener.LocalEndpoint).Port;
        _ = Task.Run(AcceptAsync);
    }

    public int Port { get; }

    /// <summary>Cuts all connections, or those whose caller's first bytes meet a condition.</summary>
    public void Break(Cut how, Func<byte[], bool>? opening = null) => Become(new State(how, opening ?? (_ => true)));

    public void Restore() => Become(new State(null, _ => false));

    public void Dispose()
    {
        disposed.Cancel();
        listener.Dispose();
    }

    private void Become(State next) => Interlocked.Exchange(ref state, next).Ended.SetResult();

    private async Task AcceptAsync()
    {
        while (!disposed.IsCancellationRequested)
        {
            _ = CarryAsync(await listener.AcceptSocketAsync(disposed.Token));
        }
    }

    /// <summary>Any failure only closes both ends, which is how the two parties hear of it.</summary>
    private async Task CarryAsync(Socket accepted)
    {
        using Socket caller = accepted;
        using var callee = new Socket(SocketType.Stream, ProtocolType.Tcp);
        using var closed = CancellationTokenSource.CreateLinkedTokenSource(disposed.Token);
        caller.NoDelay = callee.NoDelay = true;
        byte[] opening = new byte[4096];
        opening = opening[..await caller.ReceiveAsync(opening, closed.Token)];

        Task refused = UntilAsync(cut => cut == Cut.Refuse);
        if (await Task.WhenAny(refused, ConnectAsync()) == refused)
        {
            caller.LingerState = new LingerOption(true, 0);
        }

        await closed.CancelAsync();

        async Task ConnectAsync()
        {
            await UntilAsync(cut => cut is null);
            await callee.ConnectAsync(IPAddress.Loopback, target, closed.Token);
            await callee.SendAsync(opening, closed.Token);
            await Task.WhenAny(CopyAsync(caller, callee), CopyAsync(callee, caller));

            // Not even the end of a connection gets through a black hole.
            await UntilAsync(cut => cut is null);
        }

        async Task CopyAsync(Socket from, Socket to)
        {
            byte[] buffer = new byte[65536];
            while (await from.ReceiveAsync(buffer, closed.Token) is > 0 and int count)
            {
                await UntilAsync(cut => cut is null);
                await to.SendAsync(buffer.AsMemory(0, count), closed.Token);
            }
        }

        async Task UntilAsync(Func<Cut?, bool> holds)
        {
            for (State now = state; !holds(now.Covers(opening) ? now.How : null); now = state)
            {
                await now.Ended.Task.WaitAsync(closed.Token);
            }
        }
    }

    private sealed record State(Cut? How, Func<byte[], bool> Covers)
    {
        public TaskCompletionSource Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
