using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text;
using QRCoder;

namespace EdgeEmo.Daemon.Web;

/// <summary>Tells a person at a terminal where the page is.</summary>
internal static class PageLink
{
    private const string WhiteOnBlack = "\e[97;40m";
    private const string PlainColors = "\e[0m";
    private const string AvahiSocket = "/run/avahi-daemon/socket";

    /// <summary>The name that Avahi announces, unless another machine on the network had it first.</summary>
    public static string LocalName => $"{Environment.MachineName.ToLowerInvariant()}.local";

    public static bool IsEverywhere(IPAddress listen) =>
        listen.Equals(IPAddress.Any) || listen.Equals(IPAddress.IPv6Any);

    /// <summary>An address a line, and for a link with a token a QR code of the first.</summary>
    public static string Describe(IPEndPoint listen, string? token, bool usesColor)
    {
        var query = token is null ? "" : $"?token={token}";
        var links = AddressesOf(listen.Address)
            .Select(address => $"http://{new IPEndPoint(address, listen.Port)}/{query}")
            .ToList();
        if (IsEverywhere(listen.Address) && File.Exists(AvahiSocket))
        {
            links.Add($"http://{LocalName}:{listen.Port}/{query}");
        }

        var text = $"The page is at {string.Join("\n          or at ", links)}";
        return token is null
            ? text
            : $"{text}\nWhoever has this link can see the EEG and control the daemon.\n{QrCode(links[0], usesColor)}";
    }

    /// <summary>For a page on loopback, of which only the settings need the token.</summary>
    public static string DescribeSettings(IPEndPoint listen, string token) =>
        $"To change settings, open http://{listen}/?token={token}#settings";

    /// <summary>
    /// Two modules to a character. Light modules are drawn, which suits a dark terminal; colour makes it right on any.
    /// </summary>
    public static string QrCode(string link, bool usesColor)
    {
        using var code = QRCodeGenerator.GenerateQrCode(link, QRCodeGenerator.ECCLevel.L);
        var dark = code.ModuleMatrix;
        var text = new StringBuilder();
        for (var row = 0; row < dark.Count; row += 2)
        {
            text.Append(usesColor ? WhiteOnBlack : "");
            for (var column = 0; column < dark.Count; column++)
            {
                var isLowerDark = row + 1 < dark.Count && dark[row + 1][column];
                text.Append(BlockOf(isUpperDark: dark[row][column], isLowerDark));
            }

            text.Append(usesColor ? PlainColors : "").Append('\n');
        }

        return text.ToString().TrimEnd('\n');
    }

    private static char BlockOf(bool isUpperDark, bool isLowerDark) =>
        (isUpperDark, isLowerDark) switch
        {
            (false, false) => '█',
            (false, true) => '▀',
            (true, false) => '▄',
            (true, true) => ' ',
        };

    // A phone is most likely on the Wi-Fi (wl...), then on Ethernet (e...), and least likely on a container's bridge.
    private static int RankOf(NetworkInterface adapter) =>
        adapter.Name switch
        {
            ['w', 'l', ..] => 0,
            ['e', ..] => 1,
            _ => 2,
        };

    private static List<IPAddress> AddressesOf(IPAddress listen)
    {
        if (!IsEverywhere(listen))
        {
            return [listen];
        }

        try
        {
            return NetworkInterface
                .GetAllNetworkInterfaces()
                .Where(adapter => adapter.OperationalStatus != OperationalStatus.Down)
                .OrderBy(RankOf)
                .SelectMany(adapter => adapter.GetIPProperties().UnicastAddresses.Select(unicast => unicast.Address))
                .Where(address => address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address))
                .DefaultIfEmpty(IPAddress.Loopback)
                .ToList();
        }
        catch (NetworkInformationException)
        {
            return [IPAddress.Loopback];
        }
    }
}
