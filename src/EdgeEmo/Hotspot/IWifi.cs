using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Hotspot;

internal enum RadioState
{
    Idle,
    Connecting,
    Connected,
    Hotspot,
}

/// <param name="Network">The one that it is on or is connecting to.</param>
internal sealed record Radio(RadioState State, string? Network = null);

/// <summary>A class, not a record, so that no generated ToString can print the password.</summary>
/// <param name="password">Null for an open network.</param>
/// <param name="seen">Null for one that was not found, and so may be hidden.</param>
internal sealed class WifiLogin(string name, string? password, WifiNetwork? seen = null)
{
    public string Name => name;

    public string? Password => password;

    public WifiNetwork? Seen => seen;
}

/// <summary>A failure in words for the page.</summary>
internal sealed class WifiException(string message) : Exception(message);

/// <summary>The machine's Wi-Fi adapter. Each call may throw <see cref="WifiException"/>.</summary>
internal interface IWifi
{
    Task<Radio> LookAsync(CancellationToken stop);

    Task<bool> KnowsNetworksAsync(CancellationToken stop);

    /// <summary>Whether anybody is on the hotspot.</summary>
    Task<bool> HasVisitorsAsync(CancellationToken stop);

    Task<IReadOnlyList<WifiNetwork>> ScanAsync(CancellationToken stop);

    Task OpenHotspotAsync(WifiLogin hotspot, CancellationToken stop);

    /// <summary>The adapter then joins a known network by itself.</summary>
    Task CloseHotspotAsync(CancellationToken stop);

    /// <summary>Takes the hotspot's place. The network is remembered only if this succeeds.</summary>
    Task JoinAsync(WifiLogin network, CancellationToken stop);
}
