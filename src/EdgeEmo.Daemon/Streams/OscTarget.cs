using System.Net;
using System.Net.Sockets;
using EdgeEmo.Core;

namespace EdgeEmo.Daemon.Streams;

/// <summary><c>osc.send</c>: who gets the states.</summary>
internal sealed record OscTarget(string Host, int Port)
{
    private const string Scheme = "osc://";

    public static OscTarget Parse(string text)
    {
        var written = text.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase) ? text : Scheme + text;
        if (
            !Uri.TryCreate(written, UriKind.Absolute, out var uri)
            || uri is not { Port: > 0, PathAndQuery: "/", UserInfo: "", Fragment: "", Host.Length: > 0 }
            || uri.Host is "0.0.0.0" or "[::]"
        )
        {
            throw new InputException($"{Names.Quote(text)} is not a receiver's HOST:PORT, such as 192.168.1.20:9000.");
        }

        return new OscTarget(uri.IdnHost, uri.Port);
    }

    /// <summary>An IPv4 address if there is one: most programs that take OSC listen on no other.</summary>
    public async Task<IPEndPoint> ResolveAsync(CancellationToken stop)
    {
        var addresses = await Dns.GetHostAddressesAsync(Host, stop);
        var address = addresses.MinBy(candidate => candidate.AddressFamily != AddressFamily.InterNetwork);
        return new IPEndPoint(address ?? throw new SocketException((int)SocketError.HostNotFound), Port);
    }
}
