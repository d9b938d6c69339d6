using System.Security.Cryptography;
using System.Text;
using EdgeEmo.Daemon.Config;

namespace EdgeEmo.Hotspot;

/// <summary>
/// A connection in NetworkManager's own format, nm-settings-keyfile(5). On a command line, every user could read its
/// password.
/// </summary>
internal sealed record KeyFile(string Uuid, string Text)
{
    public const string HotspotUuid = "0e7c6a52-91d4-4b8e-a3f1-5d2ed9ee3e30";

    public string FileName => $"edgeemo-{Uuid}.nmconnection";

    /// <summary>WPA2 alone, on a channel that every country allows. Protected frames fail on some Pis' chips.</summary>
    public static KeyFile ForHotspot(WifiLogin hotspot) =>
        new(
            HotspotUuid,
            $"""
            [connection]
            id={Escaped(hotspot.Name)}
            uuid={HotspotUuid}
            type=wifi
            autoconnect=false

            [wifi]
            mode=ap
            band=bg
            channel=6
            ssid={AsBytes(hotspot.Name)}

            [wifi-security]
            key-mgmt=wpa-psk
            proto=rsn;
            pairwise=ccmp;
            group=ccmp;
            pmf=1
            psk={Escaped(hotspot.Password!)}

            [ipv4]
            method=shared
            address1={HotspotSettings.Address}/24

            [ipv6]
            method=disabled

            """
        );

    /// <summary>Its id follows from its name, so a new password replaces the old one.</summary>
    public static KeyFile ForNetwork(WifiLogin network)
    {
        var uuid = new Guid(SHA256.HashData(Encoding.UTF8.GetBytes(network.Name))[..16]).ToString();
        var text = $"""
            [connection]
            id={Escaped(network.Name)}
            uuid={uuid}
            type=wifi
            autoconnect-priority=1

            [wifi]
            ssid={AsBytes(network.Name)}
            hidden={(network.Seen is null ? "true" : "false")}

            """;
        var keys = network.Seen?.Security == "WPA3" ? "sae" : "wpa-psk";
        var security = network.Password is { } password
            ? $"\n[wifi-security]\nkey-mgmt={keys}\npsk={Escaped(password)}\n"
            : "";
        return new KeyFile(uuid, text + security);
    }

    private static string AsBytes(string name) =>
        string.Concat(Encoding.UTF8.GetBytes(name).Select(code => $"{code};"));

    // WifiRules has refused line ends.
    private static string Escaped(string text) => text.Replace(@"\", @"\\").Replace(" ", @"\s");
}
