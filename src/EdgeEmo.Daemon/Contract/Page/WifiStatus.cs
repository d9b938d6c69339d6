namespace EdgeEmo.Daemon.Contract;

/// <summary>Where the device's Wi-Fi stands, as the hotspot's service sees it.</summary>
/// <param name="Phase">What it is doing.</param>
/// <param name="Network">The network that it is on or is joining, or the hotspot's own name.</param>
/// <param name="Hotspot">The name of the hotspot, open or not.</param>
/// <param name="Host">The name under which a phone on the same network finds the device.</param>
/// <param name="Problem">Why the latest try at joining failed, or why there is no hotspot.</param>
/// <param name="InReach">What was found just before the hotspot opened, the strongest first.</param>
internal sealed record WifiStatus(
    WifiPhase Phase,
    string? Network,
    string Hotspot,
    string Host,
    string? Problem,
    IReadOnlyList<WifiNetwork> InReach
);

/// <summary>What the Wi-Fi is doing.</summary>
internal enum WifiPhase
{
    Searching,
    Connected,
    Hotspot,
    Joining,
}

/// <summary>A network in reach.</summary>
/// <param name="Name">Its SSID.</param>
/// <param name="Signal">From 0 to 100.</param>
/// <param name="Security">As NetworkManager words it, such as WPA2. Empty for an open network.</param>
internal sealed record WifiNetwork(string Name, int Signal, string Security);
