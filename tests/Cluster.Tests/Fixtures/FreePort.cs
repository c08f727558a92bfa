using System.Net;
using System.Net.Sockets;

namespace ChaosOpt.Cluster.Tests.Fixtures;

/// <summary>
/// Finds a loopback port for a server that cannot choose its own, or that must get the same one again.
/// </summary>
internal static class FreePort
{
    /// <summary>
    /// It lies below the ports that systems hand out by themselves, so no connection takes it meanwhile.
    /// </summary>
    public static int Next()
    {
        while (true)
        {
            int port = Random.Shared.Next(12_000, 29_000);
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                return port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // Another one will be free.
            }
        }
    }
}
