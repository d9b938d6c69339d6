using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Web;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Hotspot;

/// <summary>Keeps the device in a phone's reach: on a known network, or else on its own hotspot.</summary>
internal sealed class HotspotKeeper(IWifi wifi, WifiLogin hotspot, TimeProvider clock, Action<string> log)
{
    private static readonly TimeSpan WhileSearching = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan WhileSettled = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan ForKnownNetworks = TimeSpan.FromSeconds(45);
    private static readonly TimeSpan ForConnecting = TimeSpan.FromMinutes(2);

    /// <summary>A hotspot cannot search, and after a power cut the router may start later than we do.</summary>
    private static readonly TimeSpan BetweenSearches = TimeSpan.FromMinutes(5);

    private readonly Lock _lock = new();
    private long _since = clock.GetTimestamp();
    private WifiLogin? _wanted;
    private string? _whyNotJoined;

    public WifiStatus Status { get; private set; } =
        new(WifiPhase.Searching, Network: null, hotspot.Name, PageLink.LocalName, Problem: null, InReach: []);

    /// <summary>The next step joins it. Only from the hotspot, so the page cannot drop a working network.</summary>
    public void Ask(string name, string? password)
    {
        lock (_lock)
        {
            if (Status.Phase != WifiPhase.Hotspot)
            {
                throw new InputException("A network can be joined only while the device is on its own hotspot.");
            }

            var seen = Status.InReach.FirstOrDefault(network => network.Name == name);
            _wanted = new WifiLogin(WifiRules.CheckName(name), PasswordFor(seen, password), seen);
            _whyNotJoined = null;
            Show(WifiPhase.Joining, name);
        }
    }

    /// <summary>Gives the time until the next step is due.</summary>
    public async Task<TimeSpan> StepAsync(CancellationToken stop)
    {
        try
        {
            await JoinIfAskedAsync(stop);
            await FollowAsync(await wifi.LookAsync(stop), stop);
            return Status.Phase == WifiPhase.Searching ? WhileSearching : WhileSettled;
        }
        catch (Exception failure) when (failure is WifiException || Disk.IsFailure(failure))
        {
            Show(WifiPhase.Searching, network: null, failure.Message);
            return clock.GetElapsedTime(_since) < ForConnecting ? WhileSearching : WhileSettled;
        }
    }

    private static string? PasswordFor(WifiNetwork? seen, string? password)
    {
        if (seen is not null && (seen.Security.Contains("802.1X") || seen.Security.Contains("WEP")))
        {
            throw new InputException(
                $"{Names.Quote(seen.Name)} uses {seen.Security}, which the page cannot join. Use nmtui on the device."
            );
        }

        var isOpen = seen is null ? string.IsNullOrEmpty(password) : seen.Security.Length == 0;
        return isOpen ? null : WifiRules.CheckPassword(password ?? "");
    }

    private async Task JoinIfAskedAsync(CancellationToken stop)
    {
        if (_wanted is not { } network)
        {
            return;
        }

        try
        {
            await wifi.JoinAsync(network, stop);
        }
        catch (Exception failure) when (failure is WifiException || Disk.IsFailure(failure))
        {
            _whyNotJoined = failure.Message;
        }

        _wanted = null;
        if (_whyNotJoined is not null)
        {
            await OpenAsync(stop);
        }
    }

    private async Task FollowAsync(Radio radio, CancellationToken stop)
    {
        if (radio.State == RadioState.Connected)
        {
            _whyNotJoined = null;
            Show(WifiPhase.Connected, radio.Network);
        }
        else if (radio.State == RadioState.Hotspot && Status.Phase is WifiPhase.Hotspot or WifiPhase.Joining)
        {
            await KeepHotspotAsync(stop);
        }
        else
        {
            // That includes a hotspot left by an earlier run, whose password may be an old one.
            Show(WifiPhase.Searching, network: null);
            var patience = radio.State == RadioState.Connecting ? ForConnecting : ForKnownNetworks;
            if (clock.GetElapsedTime(_since) >= patience || !await wifi.KnowsNetworksAsync(stop))
            {
                await OpenAsync(stop);
            }
        }
    }

    private async Task KeepHotspotAsync(CancellationToken stop)
    {
        if (await wifi.HasVisitorsAsync(stop))
        {
            _since = clock.GetTimestamp();
        }
        else if (clock.GetElapsedTime(_since) >= BetweenSearches && await wifi.KnowsNetworksAsync(stop))
        {
            await wifi.CloseHotspotAsync(stop);
            Show(WifiPhase.Searching, network: null);
        }
    }

    private async Task OpenAsync(CancellationToken stop)
    {
        try
        {
            Status = Status with { InReach = await wifi.ScanAsync(stop) };
        }
        catch (WifiException failure)
        {
            // A name can still be typed.
            log(failure.Message);
        }

        await wifi.OpenHotspotAsync(hotspot, stop);
        Show(WifiPhase.Hotspot, hotspot.Name, _whyNotJoined);
    }

    private void Show(WifiPhase phase, string? network, string? problem = null)
    {
        lock (_lock)
        {
            var status = Status with { Phase = phase, Network = network, Problem = problem };
            if (status == Status)
            {
                return;
            }

            _since = phase == Status.Phase ? _since : clock.GetTimestamp();
            Status = status;
            log($"Wi-Fi: {Wire.NameOf(phase)}{(network is null ? "" : $" {Names.Quote(network)}")}. {problem}".Trim());
        }
    }
}
