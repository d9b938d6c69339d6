using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Installing;

namespace EdgeEmo.Hotspot;

/// <summary>The Wi-Fi adapter, through <c>nmcli</c>.</summary>
internal sealed class NetworkManager(
    Machine machine,
    Func<string, string[], CancellationToken, Task<ProgramAnswer>> run
) : IWifi
{
    private const string UntilReboot = "/run/NetworkManager/system-connections";
    private const string ForGood = "/etc/NetworkManager/system-connections";
    private const string WaitSeconds = "75";
    private const int MaxNetworks = 20;

    private string _adapter = "";

    public async Task<Radio> LookAsync(CancellationToken stop)
    {
        var adapters = await TableAsync(["TYPE", "DEVICE", "STATE", "CON-UUID", "CONNECTION"], ["device"], stop);

        // nmcli lists a connected adapter first.
        if (
            adapters.Find(row => row[0] == "wifi" && row[2] != "unmanaged")
            is not [_, var name, var state, var uuid, var id]
        )
        {
            throw new WifiException("NetworkManager has no Wi-Fi adapter, so there can be no hotspot.");
        }

        _adapter = name;
        if (state == "unavailable")
        {
            // Raspberry Pi OS leaves the radio off until somebody has chosen a country.
            await NmcliAsync(["radio", "wifi", "on"], stop);
            throw new WifiException($"The Wi-Fi adapter {name} is not ready. If it stays so, check 'rfkill'.");
        }

        return state.Split(' ')[0] switch
        {
            "connected" when uuid == KeyFile.HotspotUuid => new Radio(RadioState.Hotspot, id),
            "connected" => new Radio(await IsLinkLostAsync(stop) ? RadioState.Connecting : RadioState.Connected, id),
            "connecting" => new Radio(RadioState.Connecting, id),
            _ => new Radio(RadioState.Idle),
        };
    }

    public async Task<bool> KnowsNetworksAsync(CancellationToken stop) =>
        (await TableAsync(["TYPE", "AUTOCONNECT"], ["connection"], stop)).Exists(row =>
            row is ["802-11-wireless", "yes"]
        );

    // NetworkManager does not know who is on its hotspot.
    public async Task<bool> HasVisitorsAsync(CancellationToken stop) =>
        (await run("iw", ["dev", _adapter, "station", "dump"], stop)).Output.Contains("Station");

    public async Task<IReadOnlyList<WifiNetwork>> ScanAsync(CancellationToken stop)
    {
        string[] list = ["device", "wifi", "list", "ifname", _adapter, "--rescan", "yes"];
        var rows = await TableAsync(["SSID-HEX", "SIGNAL", "SECURITY"], list, stop);
        return
        [
            .. rows.Select(row => new WifiNetwork(NameFromHex(row[0]), int.Parse(row[1]), row[2].Trim()))
                .Where(network => network.Name.Length > 0 && !network.Name.Any(IsUnreadable))
                .OrderByDescending(network => network.Signal)
                .DistinctBy(network => network.Name)
                .Take(MaxNetworks),
        ];
    }

    public async Task OpenHotspotAsync(WifiLogin hotspot, CancellationToken stop)
    {
        if (await TryAsync(KeyFile.ForHotspot(hotspot), stop) is { } error)
        {
            throw new WifiException($"The hotspot did not open. Is dnsmasq-base installed? {error}");
        }
    }

    public Task CloseHotspotAsync(CancellationToken stop) =>
        NmcliAsync(["connection", "down", "uuid", KeyFile.HotspotUuid], stop);

    public async Task JoinAsync(WifiLogin network, CancellationToken stop)
    {
        var file = KeyFile.ForNetwork(network);
        try
        {
            if (await TryAsync(file, stop) is { } error)
            {
                throw new WifiException(Explain(error, Names.Quote(network.Name)));
            }

            Put(ForGood, file, file.Text);
        }
        finally
        {
            Put(UntilReboot, file, text: null);
            await NmcliAsync(["connection", "reload"], CancellationToken.None);
        }
    }

    private static string Explain(string error, string network)
    {
        if (error.Contains("Secrets were required"))
        {
            return $"{network} did not take that password. Check it, and try again.";
        }

        return error.Contains("could not be found")
            ? $"{network} was not found. Check its name, and that it is in reach."
            : $"Joining {network} failed. {error}";
    }

    private static string NameFromHex(string hex) => Encoding.UTF8.GetString(Convert.FromHexString(hex));

    private static bool IsUnreadable(char letter) => char.IsControl(letter) || letter == '\uFFFD';

    // On a busy machine NetworkManager can miss that the router has gone, and then says "connected" for good.
    private async Task<bool> IsLinkLostAsync(CancellationToken stop) =>
        (await run("iw", ["dev", _adapter, "link"], stop)).Output.StartsWith("Not connected", StringComparison.Ordinal);

    /// <summary>Null once it is connected. A file under /run hides one of the same id under /etc.</summary>
    private async Task<string?> TryAsync(KeyFile file, CancellationToken stop)
    {
        Put(UntilReboot, file, file.Text);
        await NmcliAsync(["connection", "reload"], stop);
        string[] up = ["--wait", WaitSeconds, "connection", "up", "uuid", file.Uuid, "ifname", _adapter];
        var error = (await run("nmcli", up, stop)).Error;
        return error?.Split('\n').FirstOrDefault(line => line.StartsWith("Error", StringComparison.Ordinal)) ?? error;
    }

    private void Put(string folder, KeyFile file, string? text) =>
        SystemFile.Put(machine.PathOf($"{folder}/{file.FileName}"), text, SystemFile.ForRoot);

    /// <summary>Only the last field may hold a colon.</summary>
    private async Task<List<string[]>> TableAsync(string[] fields, string[] command, CancellationToken stop)
    {
        var text = await NmcliAsync(
            ["--terse", "--escape", "no", "--fields", string.Join(',', fields), .. command],
            stop
        );
        return
        [
            .. text.Split('\n')
                .Select(line => line.Split(':', fields.Length))
                .Where(row => row.Length == fields.Length),
        ];
    }

    private async Task<string> NmcliAsync(string[] arguments, CancellationToken stop)
    {
        var answer = await run("nmcli", arguments, stop);
        return answer.Error is null ? answer.Output : throw new WifiException($"NetworkManager failed. {answer.Error}");
    }
}
