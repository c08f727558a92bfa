using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.DependencyInjection;

namespace ChaosOpt.Silo.Server;

/// <summary>
/// A process's listening sockets, bound before anything else starts and then handed to Kestrel and Orleans. So a port
/// in use is reported before the cluster hears of the silo, and port 0 has its number in time to be advertised.
/// </summary>
internal sealed class Ports : IDisposable
{
    private readonly List<Socket> sockets = [];

    /// <param name="address">Where to listen.</param>
    /// <param name="port">The port, or 0 for any free one.</param>
    /// <param name="flag">The flag that chooses the port.</param>
    /// <param name="addressFlag">The flag that chose the address.</param>
    /// <exception cref="SiloException">It cannot be had.</exception>
    public IPEndPoint Take(IPAddress address, int port, string flag, string addressFlag = "--listen")
    {
        var wanted = new IPEndPoint(address, port);
        try
        {
            Socket socket = SocketTransportOptions.CreateDefaultBoundListenSocket(wanted);
            sockets.Add(socket);

            // Connections inherit this, and so end some time after their peer's machine has vanished.
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.Listen();
            return (IPEndPoint)socket.LocalEndPoint!;
        }
        catch (SocketException error)
        {
            string cause = error.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse => $"The port is in use. Choose another with {flag}, or 0 for any.",
                SocketError.AddressNotAvailable =>
                    $"This machine has no such address. Choose another with {addressFlag}.",
                SocketError.AccessDenied => $"There is no permission to use that port. Choose another with {flag}.",
                _ => error.Message,
            };
            throw new SiloException($"Cannot listen on {wanted}. {cause}", error);
        }
    }

    /// <summary>Makes the listeners use these sockets. Call it after Orleans has been added.</summary>
    public void HandTo(IServiceCollection services)
    {
        services.Configure<SocketTransportOptions>(transport => transport.CreateBoundListenSocket =
            wanted => sockets.Single(socket => wanted.Equals(socket.LocalEndPoint)));
        services.ReplaceOrleansListeners<SocketTransportFactory>();
    }

    public void Dispose() => sockets.ForEach(socket => socket.Dispose());
}
