using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace ChaosOpt.Client.Connecting;

/// <summary>A gateway as a user names it: <c>host</c>, <c>host:port</c> or <c>[::1]:port</c>.</summary>
internal sealed record GatewayAddress(string Host, int Port)
{
    private const int UsualPort = 30000;

    public static GatewayAddress Local { get; } = new("127.0.0.1", UsualPort);

    /// <exception cref="StudyException">The text is no list of addresses.</exception>
    public static GatewayAddress[] ParseList(string text) =>
        [.. text.Split(',', StringSplitOptions.TrimEntries).Select(Parse)];

    /// <summary>A name is looked up anew each time, since a restarted silo may have another address.</summary>
    public async Task<IEnumerable<IPEndPoint>> ResolveAsync()
    {
        IPAddress[] all = IPAddress.TryParse(Host, out IPAddress? literal)
            ? [literal]
            : await Dns.GetHostAddressesAsync(Host).ConfigureAwait(false);

        // Silos listen on IPv4 unless they are told otherwise, and `localhost` has both kinds.
        IPAddress[] usual = Array.FindAll(all, address => address.AddressFamily == AddressFamily.InterNetwork);
        return (usual is [] ? all : usual).Select(address => new IPEndPoint(address, Port));
    }

    public override string ToString() => FormattableString.Invariant($"{Host}:{Port}");

    private static GatewayAddress Parse(string text)
    {
        int colon = text.LastIndexOf(':');
        bool hasPort = colon > text.LastIndexOf(']');
        string host = hasPort ? text[..colon] : text;
        ushort port = UsualPort;
        bool valid = Uri.CheckHostName(host) != UriHostNameType.Unknown
            && (!host.Contains(':') || host.StartsWith('['))
            && (!hasPort
                || ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out port));

        // The text is not repeated: it may be a database's address, password and all, in the wrong place.
        return valid && port > 0 ? new GatewayAddress(host, port) : throw new StudyException(
            "--gateway", $"Expected HOST:PORT, such as {Local}, or several with commas between them.");
    }
}
