using System.Buffers;
using System.Collections.Concurrent;
using System.IO.Pipelines;
using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;

namespace ChaosOpt.Silo.Tests.Simulation;

/// <summary>
/// Carries the bytes between silos in place of TCP, Orleans' own messages too. As with TCP, what cannot pass waits
/// until it can, or is lost with its connection.
/// </summary>
internal sealed class MemoryNetwork
{
    private readonly ConcurrentDictionary<EndPoint, Port> ports = [];
    private readonly ConcurrentDictionary<(SimulatedSilo, SimulatedSilo), Gate> links = [];
    private readonly ConcurrentDictionary<Action, (SimulatedSilo, SimulatedSilo)> connections = [];

    /// <summary>What everything passes that one silo sends to the other.</summary>
    public Gate Link(SimulatedSilo from, SimulatedSilo to) => links.GetOrAdd((from, to), _ => new Gate());

    /// <summary>Breaks the connections between two silos, with all that is on its way.</summary>
    public void Reset(SimulatedSilo one, SimulatedSilo other)
    {
        foreach ((Action abort, _) in connections.Where(it => it.Value == (one, other) || it.Value == (other, one)))
        {
            abort();
        }
    }

    /// <summary>Replaces a silo's sockets. Call it after Orleans has been added.</summary>
    public void Attach(SimulatedSilo silo, IServiceCollection services)
    {
        var port = new Port(this, silo);
        foreach (ServiceDescriptor old in services.Where(each => each.IsKeyedService).ToArray())
        {
            if (old.ServiceType == typeof(IConnectionFactory) || old.ServiceType == typeof(IConnectionListenerFactory))
            {
                services[services.IndexOf(old)] = new ServiceDescriptor(old.ServiceType, old.ServiceKey, port);
            }
        }
    }

    private (End Near, End Far) Connect(SimulatedSilo from, SimulatedSilo to)
    {
        var broken = CancellationTokenSource.CreateLinkedTokenSource(from.Killed, to.Killed);
        Action abort = () => broken.CancelAsync().Ignore();
        connections[abort] = (from, to);
        (PipeWriter nearOut, PipeReader farIn) = Carry(from, to, broken.Token);
        (PipeWriter farOut, PipeReader nearIn) = Carry(to, from, broken.Token);
        return (Open(nearIn, nearOut, from, to), Open(farIn, farOut, to, from));

        End Open(PipeReader input, PipeWriter output, SimulatedSilo local, SimulatedSilo remote) =>
            new(input, output, abort)
            {
                LocalEndPoint = local.EndPoint,
                RemoteEndPoint = remote.EndPoint,
                ConnectionClosed = broken.Token,
            };
    }

    private (PipeWriter, PipeReader) Carry(SimulatedSilo from, SimulatedSilo to, CancellationToken broken)
    {
        var unbounded = new PipeOptions(pauseWriterThreshold: 0, useSynchronizationContext: false);
        (Pipe sent, Pipe received, Gate link) = (new(unbounded), new(unbounded), Link(from, to));
        Task.Run(PumpAsync, CancellationToken.None).Ignore();
        return (sent.Writer, received.Reader);

        async Task PumpAsync()
        {
            try
            {
                for (ReadResult read = default; !read.IsCompleted;)
                {
                    read = await sent.Reader.ReadAsync(broken);
                    await Task.WhenAll(from.Awake.PassAsync(), link.PassAsync(), to.Awake.PassAsync())
                        .WaitAsync(broken);
                    await received.Writer.WriteAsync(read.Buffer.ToArray(), broken);
                    sent.Reader.AdvanceTo(read.Buffer.End);
                }
            }
            finally
            {
                await received.Writer.CompleteAsync();
                await sent.Reader.CompleteAsync();
            }
        }
    }

    private sealed class Port(MemoryNetwork network, SimulatedSilo silo)
        : IConnectionFactory, IConnectionListenerFactory, IConnectionListener
    {
        private readonly Channel<ConnectionContext> callers = Channel.CreateUnbounded<ConnectionContext>();

        public EndPoint EndPoint => silo.EndPoint;

        private SimulatedSilo Silo => silo;

        public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken) =>
            new(network.ports[endpoint] = this);

        public ValueTask<ConnectionContext> ConnectAsync(EndPoint endpoint, CancellationToken cancellationToken)
        {
            if (network.ports.GetValueOrDefault(endpoint) is not { Silo.IsAlive: true } target || !silo.IsAlive)
            {
                throw new SocketException((int)SocketError.ConnectionRefused);
            }

            (End near, End far) = network.Connect(silo, target.Silo);
            target.callers.Writer.TryWrite(far);
            return new(near);
        }

        public async ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) =>
            await callers.Reader.WaitToReadAsync(cancellationToken)
                ? await callers.Reader.ReadAsync(cancellationToken)
                : null;

        public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => DisposeAsync();

        public ValueTask DisposeAsync()
        {
            callers.Writer.TryComplete();
            return default;
        }
    }

    private sealed class End : DefaultConnectionContext, IDuplexPipe
    {
        private readonly Action abort;

        public End(PipeReader input, PipeWriter output, Action abort) =>
            (Input, Output, this.abort, Transport) = (input, output, abort, this);

        public PipeReader Input { get; }

        public PipeWriter Output { get; }

        public override void Abort(ConnectionAbortedException abortReason) => abort();

        public override ValueTask DisposeAsync()
        {
            abort();
            return base.DisposeAsync();
        }
    }
}
