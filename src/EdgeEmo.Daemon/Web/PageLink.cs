using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text;
using QRCoder;

namespace EdgeEmo.Daemon.Web;

/// <summary>Tells a person at a terminal where the page is.</summary>
internal static class PageLink
{
    /// <summary>An address a line, and for a link with a token a QR code of the first.</summary>
    public static string Describe(IPEndPoint listen, string? token, bool usesColor)
    {
        var links = AddressesOf(listen.Address)
            .Select(address =>
                $"http://{new IPEndPoint(address, listen.Port)}/{(token is null ? "" : $"?token={token}")}"
            )
            .ToList();
        var text = $"The page is at {string.Join("\n          or at ", links)}";
        return token is null
            ? text
            : $"{text}\nWhoever has this link can see the EEG and control the daemon.\n{QrCode(links[0], usesColor)}";
    }

    /// <summary>Two modules to a character. Light modules are drawn, which suits a dark terminal; colour makes it right on any.</summary>
    public static string QrCode(string link, bool usesColor)
    {
        using var code = QRCodeGenerator.GenerateQrCode(link, QRCodeGenerator.ECCLevel.L);
        var dark = code.ModuleMatrix;
        var text = new StringBuilder();
        for (var row = 0; row < dark.Count; row += 2)
        {
            text.Append(usesColor ? "\e[97;40m" : "");
            for (var column = 0; column < dark.Count; column++)
            {
                var isLowerDark = row + 1 < dark.Count && dark[row + 1][column];
                text.Append("█▀▄ "[(dark[row][column] ? 2 : 0) + (isLowerDark ? 1 : 0)]);
            }

            text.Append(usesColor ? "\e[0m\n" : "\n");
        }

        return text.ToString().TrimEnd('\n');
    }

    private static List<IPAddress> AddressesOf(IPAddress listen)
    {
        if (!listen.Equals(IPAddress.Any) && !listen.Equals(IPAddress.IPv6Any))
        {
            return [listen];
        }

        try
        {
            // A phone is most likely on the Wi-Fi, and least likely on a container's bridge.
            return NetworkInterface
                .GetAllNetworkInterfaces()
                .Where(adapter => adapter.OperationalStatus != OperationalStatus.Down)
                .OrderBy(adapter =>
                    adapter.Name switch
                    {
                        ['w', 'l', ..] => 0,
                        ['e', ..] => 1,
                        _ => 2,
                    }
                )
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
