using System.Net;

namespace ChaosOpt.Cluster.Tests.Fixtures;

/// <summary>
/// The links among a cluster's silos. Each silo listens on 127.0.0.1 and advertises a loopback address of its own, at
/// which proxies pass its ports on.
/// </summary>
internal sealed class SiloLinks : IDisposable
{
    private readonly List<(IPAddress Address, TcpProxy[] Ports)> silos = [];

    public SiloLinks() => Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has all of 127.0.0.0/8.");

    /// <summary>The flags for one more silo. Silos are numbered from 0 in the order of these calls.</summary>
    public string[] Add()
    {
        var address = new IPAddress([127, 0, 0, (byte)(silos.Count + 2)]);
        TcpProxy[] ports =
        [
            .. Enumerable.Range(0, 3).Select(_ => FreePort.Next())
                .Select(port => new TcpProxy(port, new IPEndPoint(address, port))),
        ];
        silos.Add((address, ports));
        return
        [
            "--advertise", $"{address}",
            "--silo-port", $"{ports[0].Port}", "--gateway-port", $"{ports[1].Port}", "--http-port", $"{ports[2].Port}",
        ];
    }

    /// <summary>Either may have made their connection. A silo begins one by telling its own address.</summary>
    public void Break(int one, int other, Cut how)
    {
        foreach ((int caller, int callee) in new[] { (one, other), (other, one) })
        {
            byte[] address = silos[caller].Address.GetAddressBytes();
            silos[callee].Ports[0].Break(how, opening => opening.AsSpan().IndexOf(address) >= 0);
        }
    }

    public void Dispose() => silos.ForEach(silo => Array.ForEach(silo.Ports, proxy => proxy.Dispose()));
}
