namespace EdgeEmo.Tests.EndToEnd;

/// <summary>The files of deploy/fleet as they are shipped, together on real brokers.</summary>
public sealed class FleetFileTests : IDisposable
{
    private const string Availability = "edgeemo/desk/availability";
    private const string Discovery = "homeassistant/device/edgeemo_desk/config";
    private const string Site = "edgeemo-sites/site-1";
    private const string Password = "change-me";

    private static readonly string[] Users =
    [
        "desk",
        "dashboard",
        "operator",
        "homeassistant",
        "site-1",
        "mark-offline",
    ];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task ADashboardOnlyReadsAndHomeAssistantGetsDiscoveryAndItsRemoval()
    {
        using var broker = await StartBrokerAsync();
        using var dashboard = await ConnectAsync(broker, "dashboard");
        using var hub = await ConnectAsync(broker, "homeassistant");
        await using var daemon = await LaunchAsync(broker);
        await daemon.PassUnheardAsync(TimeSpan.FromSeconds(1));
        await dashboard.WaitForAsync("edgeemo/desk/state");
        await dashboard.PublishAsync("edgeemo/desk/request/pause", "{}");
        await hub.PublishAsync("edgeemo/desk/request/profile", "{}");
        var reply = await dashboard.WaitForAsync("edgeemo/desk/response/profile");
        Assert.False((bool)reply.Json["data"]!["paused"]!);

        await hub.WaitForAsync(Discovery);
        await daemon.StopAsync();
        await daemon.LaunchAsync($"{LoginAt(broker)}\nhome_assistant.enabled = false");
        await hub.WaitForAsync(Discovery, message => message.Text == "");
    }

    [Fact]
    public async Task ASiteIsBridgedBothWaysAndItsDevicesGoOfflineWithIt()
    {
        using var central = await StartBrokerAsync();
        using var operatorProbe = await ConnectAsync(central, "operator");
        using var hub = await ConnectAsync(central, "homeassistant");
        var bridge = File.ReadAllText(Shipped("bridge.conf"))
            .Replace("central.example.org:8883", $"127.0.0.1:{central.Port}")
            .Replace("bridge_capath", "#");
        Assert.DoesNotContain("example.org", bridge);
        using var site = await StartBrokerAsync(bridge);
        await operatorProbe.WaitForAsync(Site, message => message.Text == "1");
        await using var daemon = await LaunchAsync(site);
        await daemon.PassUnheardAsync(TimeSpan.FromSeconds(1));
        await operatorProbe.WaitForAsync("edgeemo/desk/state");
        await hub.WaitForAsync(Discovery);
        await operatorProbe.PublishAsync("edgeemo/desk/request/pause", "{}");
        var reply = await operatorProbe.WaitForAsync("edgeemo/desk/response/pause");
        Assert.Equal("ok", (string?)reply.Json["status"]);
        await hub.WaitForAsync("edgeemo/desk/status", status => (bool)status.Json["paused"]!);
        var sinceSwitching = hub.Now;
        await hub.PublishAsync("edgeemo/desk/set/paused", "OFF");
        await hub.WaitForAsync("edgeemo/desk/status", status => !(bool)status.Json["paused"]!, sinceSwitching);

        string[] login = ["-h", "127.0.0.1", "-p", $"{central.Port}", "-u", "mark-offline", "-P", Password];
        Prerequisite.Program("mosquitto_sub");
        using var marker = new ChildProcess(Shipped("mark-offline.sh"), ["1", .. login]);
        Task<Heard> NextAvailabilityAsync(string word) =>
            hub.WaitForAsync(Availability, message => message.Text == word, hub.Now);
        try
        {
            // The daemon's clock stands still, so it is as silent as behind a broken uplink.
            await hub.WaitForAsync(Availability, message => message.Text == "offline");
            var online = NextAvailabilityAsync("online");
            await daemon.PassUnheardAsync(TimeSpan.FromSeconds(1));
            await online;

            site.Stop();
            await operatorProbe.WaitForAsync(Site, message => message.Text == "0");
            await hub.WaitUntilAsync(() => hub.Last(Availability)!.Text == "offline", () => "the device to be offline");
        }
        finally
        {
            await marker.StopAsync();
        }
    }

    private static string Shipped(string name) => Path.Combine(Prerequisite.RepositoryRoot, "deploy", "fleet", name);

    private static string LoginAt(Mosquitto broker) =>
        $"mqtt.broker = 'mqtt://desk:{Password}@127.0.0.1:{broker.Port}'";

    private static Task<MqttProbe> ConnectAsync(Mosquitto broker, string user) =>
        MqttProbe.ConnectAsync(broker.Port, options => options.WithCredentials(user, Password));

    private static async Task<HostedDaemon> LaunchAsync(Mosquitto broker)
    {
        var daemon = new HostedDaemon { DeviceId = "desk" };
        await daemon.LaunchAsync(LoginAt(broker));
        await daemon.Log.WaitForAsync("Publishing under");
        return daemon;
    }

    private async Task<Mosquitto> StartBrokerAsync(string settings = "")
    {
        var logins = _folder.Write("logins", string.Concat(Users.Select(user => $"{user}:{Password}\n")));
        (await ProcessResult.RunAsync(Prerequisite.Program("mosquitto_passwd"), "-U", logins)).Succeeded();
        return await Mosquitto.StartNewAsync(
            $"password_file {logins}\nacl_file {Shipped("mosquitto.acl")}\n{settings}"
        );
    }
}
