using EdgeEmo.Daemon.Contract;
using EdgeEmo.Hotspot;

namespace EdgeEmo.Tests.Hotspot;

/// <summary>An adapter near one router. deploy/guest has the real NetworkManager.</summary>
internal sealed class FakeWifi : IWifi
{
    public const string Home = "Home";
    public const string HomePassword = "the right one";

    public RadioState State { get; private set; }

    public bool IsRouterOn { get; set; } = true;

    public bool KnowsHome { get; set; }

    public bool HasVisitors { get; set; }

    public bool IsMissing { get; set; }

    public Task<Radio> LookAsync(CancellationToken stop)
    {
        if (State != RadioState.Hotspot)
        {
            State = IsRouterOn && KnowsHome ? RadioState.Connected : RadioState.Idle;
        }

        return IsMissing ? throw new WifiException("No adapter.") : Task.FromResult(new Radio(State, Home));
    }

    public Task<bool> KnowsNetworksAsync(CancellationToken stop) => Task.FromResult(KnowsHome);

    public Task<bool> HasVisitorsAsync(CancellationToken stop) => Task.FromResult(HasVisitors);

    public Task<IReadOnlyList<WifiNetwork>> ScanAsync(CancellationToken stop) =>
        Task.FromResult<IReadOnlyList<WifiNetwork>>([new(Home, 80, "WPA2"), new("Campus", 40, "WPA2 802.1X")]);

    public Task OpenHotspotAsync(WifiLogin hotspot, CancellationToken stop) => Become(RadioState.Hotspot);

    public Task CloseHotspotAsync(CancellationToken stop) => Become(RadioState.Idle);

    public Task JoinAsync(WifiLogin network, CancellationToken stop)
    {
        State = RadioState.Idle;
        KnowsHome = network is { Name: Home, Password: HomePassword } ? true : throw new WifiException("Wrong.");
        return Task.CompletedTask;
    }

    private Task Become(RadioState state)
    {
        State = state;
        return Task.CompletedTask;
    }
}
