namespace EdgeEmo.Tests.EndToEnd;

public sealed class FleetTests
{
    private const string SharedId = "also uses the device id 'test'";

    [Fact]
    public async Task FiftyDaemonsOnOneBrokerEachGetTheirOwnTopicsAndLoseNoState()
    {
        const int Daemons = 50;
        const int Seconds = 20;
        using var broker = await Mosquitto.StartNewAsync();
        using var probe = await MqttProbe.ConnectAsync(broker.Port, filter: "edgeemo/+/state");
        var fleet = Enumerable.Range(0, Daemons).Select(_ => new HostedDaemon(broker) { DeviceId = null }).ToList();
        try
        {
            await Task.WhenAll(fleet.Select(daemon => daemon.LaunchAsync("")));
            await Task.WhenAll(fleet.Select(daemon => daemon.Log.WaitForAsync("Publishing under")));
            for (var second = 1; second <= Seconds; second++)
            {
                await Task.WhenAll(fleet.Select(daemon => daemon.PassUnheardAsync(TimeSpan.FromSeconds(1))));
                var states = fleet.Sum(daemon => daemon.StateCount);
                await probe.WaitUntilAsync(() => probe.Now >= states, () => $"every state of second {second}");
            }

            var devices = probe.All().GroupBy(message => message.Topic, message => message.Json.T).ToList();
            Assert.Equal(Daemons, devices.Count);
            Assert.All(devices, device => Assert.Equal(Enumerable.Range(1, Seconds), device.Where(t => t > 0)));
            Assert.DoesNotContain("already connected", broker.Process.Log);
        }
        finally
        {
            await Task.WhenAll(fleet.Select(daemon => daemon.DisposeAsync().AsTask()));
        }
    }

    [Fact]
    public async Task TwoDaemonsWithOneDeviceIdBothSaySo()
    {
        using var broker = await Mosquitto.StartNewAsync();
        await using var first = new HostedDaemon(broker);
        await using var second = new HostedDaemon(broker);
        await first.RunAsync();
        await first.NextAsync("state");
        await second.RunAsync();
        await first.Log.WaitForAsync(SharedId);
        await second.Log.WaitForAsync(SharedId);
    }

    [Fact]
    public async Task TwoDaemonsThatAlsoShareAClientIdSaySoAsTheyOustEachOther()
    {
        const string Config = "mqtt.client_id = 'same'";
        using var broker = await Mosquitto.StartNewAsync();
        await using var first = new HostedDaemon(broker);
        await using var second = new HostedDaemon(broker);
        await first.RunAsync(Config);
        var firstInstance = await WaitUntilItHasHeardItselfAsync(first, otherInstance: null);
        await first.PassAsync(seconds: 2);
        await second.RunAsync(Config);
        await WaitUntilItHasHeardItselfAsync(second, firstInstance);
        await second.PassAsync(seconds: 2);

        await first.RetryBrokerAsync();
        await first.Log.WaitForAsync(SharedId);
        await first.WaitForAsync("health", health => health.Problem("device_id") is not null);
        await second.RetryBrokerAsync();
        await second.Log.WaitForAsync(SharedId);
    }

    [Fact]
    public async Task ARestartIsNotTakenForASecondDaemon()
    {
        string[] flags = ["--source", "sim", "--speed", "10"];
        using var daemon = await TestDaemon.StartAsync("", flags);
        await daemon.WaitForAsync("health");
        await daemon.RunAsync("", flags);
        await daemon.NextAsync("state", state => state.T > 1);

        // The reply shows that the daemon has read all that the broker sent it before.
        await daemon.OkAsync("profile");
        Assert.Equal(0, await daemon.Process.StopAsync());
        Assert.DoesNotContain("device id", daemon.Log.Text);
    }

    [Fact]
    public async Task TheExampleAclLetsOnlyTheOperatorSendRequests()
    {
        using var folder = new TempFolder();
        var logins = folder.Write("logins", "desk:secret\ndashboard:secret\noperator:secret\n");
        var hashed = await ProcessResult.RunAsync(Prerequisite.Program("mosquitto_passwd"), "-U", logins);
        hashed.Succeeded();
        using var broker = await Mosquitto.StartNewAsync(
            $"password_file {logins}\nacl_file {Example("mosquitto.acl")}"
        );
        using var dashboard = await MqttProbe.ConnectAsync(broker.Port, options =>
            options.WithCredentials("dashboard", "secret")
        );
        using var operatorProbe = await MqttProbe.ConnectAsync(broker.Port, options =>
            options.WithCredentials("operator", "secret")
        );
        await using var daemon = new HostedDaemon { DeviceId = "desk" };
        await daemon.LaunchAsync($"mqtt.broker = 'mqtt://desk:secret@127.0.0.1:{broker.Port}'");
        await daemon.Log.WaitForAsync("Publishing under");
        await daemon.PassUnheardAsync(TimeSpan.FromSeconds(1));
        await dashboard.WaitForAsync("edgeemo/desk/state");
        await dashboard.PublishAsync("edgeemo/desk/request/pause", "{}");
        await operatorProbe.PublishAsync("edgeemo/desk/request/profile", "{}");
        var reply = await dashboard.WaitForAsync("edgeemo/desk/response/profile");
        Assert.False((bool)reply.Json["data"]!["paused"]!);
    }

    [Fact]
    public async Task TheExampleBridgeCarriesStatesUpAndRequestsDown()
    {
        using var central = await Mosquitto.StartNewAsync();
        using var probe = await MqttProbe.ConnectAsync(central.Port);
        var bridge = File.ReadAllText(Example("bridge.conf"))
            .Replace("central.example.org:8883", $"127.0.0.1:{central.Port}")
            .Replace("bridge_capath", "#");
        Assert.DoesNotContain("example.org", bridge);
        using var site = await Mosquitto.StartNewAsync($"allow_anonymous true\n{bridge}");
        await using var daemon = new HostedDaemon(site);
        await daemon.RunAsync();

        // The bridge connects in its own time, and carries only the states that come after that.
        await daemon.PassUntilAsync(probe.WaitForAsync(DaemonRig.Prefix + "state"));
        await probe.PublishAsync(DaemonRig.Prefix + "request/pause", "{}");
        var reply = await probe.WaitForAsync(DaemonRig.Prefix + "response/pause");
        Assert.Equal("ok", (string?)reply.Json["status"]);
    }

    /// <summary>Until then, a daemon takes another's retained health for its own earlier run's.</summary>
    private static async Task<string?> WaitUntilItHasHeardItselfAsync(HostedDaemon daemon, string? otherInstance)
    {
        var health = await daemon.WaitForAsync("health", health => (string?)health["instance"] != otherInstance);

        // The reply shows that the daemon has read all that the broker sent it before.
        await daemon.OkAsync("profile");
        return (string?)health["instance"];
    }

    private static string Example(string name) => Path.Combine(Prerequisite.RepositoryRoot, "deploy", "fleet", name);
}
