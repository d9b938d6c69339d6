namespace EdgeEmo.Tests.EndToEnd;

public sealed class FleetTests
{
    [Fact]
    public async Task FiftyDaemonsOnOneBrokerEachGetTheirOwnTopicsAndLoseNoState()
    {
        const int Seconds = 20;
        using var broker = await Mosquitto.StartNewAsync();
        using var probe = await MqttProbe.ConnectAsync(broker.Port, filter: "edgeemo/+/state");
        var fleet = new List<(TempFolder Folder, ChildProcess Process)>();
        try
        {
            while (fleet.Count < 50)
            {
                var folder = new TempFolder();
                fleet.Add((folder, TestDaemon.Launch(folder, "", ["--source", "sim", "--mqtt", broker.Url])));
                await fleet[^1].Process.WaitForLogAsync("Publishing under");
            }

            await Wait.UntilAsync(
                () => probe.All().CountBy(heard => heard.Topic).Count(topic => topic.Value >= Seconds) == fleet.Count,
                "every daemon's states"
            );
            foreach (var device in probe.All().GroupBy(heard => heard.Topic, heard => (int)heard.Json["t"]!))
            {
                var seconds = device.Where(t => t > 0).ToList();
                Assert.Equal(Enumerable.Range(1, seconds.Count), seconds);
            }

            Assert.DoesNotContain("already connected", broker.Process.Log);
        }
        finally
        {
            foreach (var (folder, process) in fleet)
            {
                process.Dispose();
                folder.Dispose();
            }
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("mqtt.client_id = \"same\"")]
    public async Task TwoDaemonsWithOneIdBothSaySo(string config)
    {
        using var first = await TestDaemon.StartAsync(config, "--source", "sim");
        await first.WaitForAsync("state");
        using var folder = new TempFolder();
        using var second = TestDaemon.Launch(
            folder,
            config,
            ["--source", "sim", "--mqtt", first.Broker.Url, "--device", TestDaemon.Device]
        );
        await first.Process.WaitForLogAsync("also uses the device id 'test'");
        await second.WaitForLogAsync("also uses the device id 'test'");
    }

    [Fact]
    public async Task ARestartIsNotTakenForASecondDaemon()
    {
        using var daemon = await TestDaemon.StartAsync("", "--source", "sim");
        await daemon.WaitForAsync("health");
        await daemon.RunAsync("", "--source", "sim");
        await daemon.NextAsync("state", state => (int)state["t"]! > 1);
        Assert.DoesNotContain("device id", daemon.Process.Log);
    }

    [Fact]
    public async Task TheExampleAclLetsOnlyTheOperatorSendRequests()
    {
        using var folder = new TempFolder();
        foreach (var user in (string[])["desk", "dashboard", "operator"])
        {
            File.AppendAllText(folder.File("logins"), $"{user}:secret\n");
        }

        (
            await ProcessResult.RunAsync(Prerequisite.Program("mosquitto_passwd"), "-U", folder.File("logins"))
        ).Succeeded();
        using var broker = await Mosquitto.StartNewAsync(
            $"password_file {folder.File("logins")}\nacl_file {Example("mosquitto.acl")}"
        );
        using var dashboard = await MqttProbe.ConnectAsync(broker.Port, options =>
            options.WithCredentials("dashboard", "secret")
        );
        using var operatorProbe = await MqttProbe.ConnectAsync(broker.Port, options =>
            options.WithCredentials("operator", "secret")
        );
        using var daemon = TestDaemon.Launch(
            folder,
            "",
            ["--source", "sim", "--device", "desk", "--mqtt", $"mqtt://desk:secret@127.0.0.1:{broker.Port}"]
        );
        await dashboard.WaitForAsync("edgeemo/desk/state");
        await dashboard.PublishAsync("edgeemo/desk/request/pause", "{}");
        await operatorProbe.PublishAsync("edgeemo/desk/request/profile", "{}");
        Assert.False((bool)(await dashboard.WaitForAsync("edgeemo/desk/response/profile")).Json["data"]!["paused"]!);
    }

    [Fact]
    public async Task TheExampleBridgeCarriesStatesUpAndRequestsDown()
    {
        using var folder = new TempFolder();
        using var central = await Mosquitto.StartNewAsync();
        using var probe = await MqttProbe.ConnectAsync(central.Port);
        var bridge = File.ReadAllText(Example("bridge.conf"))
            .Replace("central.example.org:8883", $"127.0.0.1:{central.Port}")
            .Replace("bridge_capath", "#");
        Assert.DoesNotContain("example.org", bridge);
        using var site = await Mosquitto.StartNewAsync($"allow_anonymous true\n{bridge}");
        using var daemon = TestDaemon.Launch(folder, "", ["--source", "sim", "--device", "desk", "--mqtt", site.Url]);
        await probe.WaitForAsync("edgeemo/desk/state");
        await probe.PublishAsync("edgeemo/desk/request/pause", "{}");
        Assert.Equal("ok", (string?)(await probe.WaitForAsync("edgeemo/desk/response/pause")).Json["status"]);
    }

    private static string Example(string name) => Path.Combine(Prerequisite.RepositoryRoot, "deploy", "fleet", name);
}
