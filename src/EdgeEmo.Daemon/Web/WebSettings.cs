using System.Net;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;

namespace EdgeEmo.Daemon.Web;

/// <param name="Hosts">Names under which the page is reached, besides this machine's own.</param>
internal sealed record WebSettings(IPEndPoint Listen, IReadOnlyList<string> Hosts, string? MediaDir)
{
    public static IPEndPoint DefaultListen { get; } = new(IPAddress.Loopback, 8420);

    /// <summary>Opens the page for whoever has no link.</summary>
    public Passphrase? Passphrase { get; init; }

    /// <summary>Another name for a loopback address means a proxy, and so visitors from elsewhere.</summary>
    public bool NeedsToken => !IPAddress.IsLoopback(Listen.Address) || Hosts.Count > 0;

    /// <summary>Null when the page is off.</summary>
    public static WebSettings? Read(ConfigTable table)
    {
        var hosts = table.Texts("hosts") ?? [];
        if (hosts.FirstOrDefault(host => Uri.CheckHostName(host) != UriHostNameType.Dns) is { } wrong)
        {
            throw table.Error(
                "hosts",
                $"has {Names.Quote(wrong)}, but must be names such as \"eeg.example.org\", without http:// or a port."
            );
        }

        var mediaDir = table.FullPath("media_dir");
        var passphrase = table.Parsed("passphrase", Passphrase.Parse);
        var isOff = "off".Equals(table.Text("listen"), StringComparison.OrdinalIgnoreCase);
        return isOff
            ? null
            : new WebSettings(table.Endpoint("listen") ?? DefaultListen, hosts, mediaDir) { Passphrase = passphrase };
    }
}
