namespace EdgeEmo.Tests.Settings;

public sealed class BrokerSettingsTests : IDisposable
{
    private const string Password = "corrèct horse";
    private const string Availability = DaemonRig.Prefix + "availability";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task ALoginIsTriedThenUsedAndNeverShown()
    {
        using var broker = await StartWithLoginAsync();
        using var probe = await MqttProbe.ConnectAsync(broker.Port, options =>
            options.WithCredentials("desk", Password)
        );
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync(
            "rule = [{ arousal = [-1, 1], for_s = 1, topic = 'fan' }]\nlamp = [{ type = 'wled', topic = 'lamp' }]"
        );
        await daemon.NextOnAsync("fan");
        string Login(string password) =>
            $""" "mqtt.broker":"{broker.Url}","mqtt.username":"desk","mqtt.password":"{password}" """;

        Assert.Contains("refused the login", (await daemon.TryAsync("broker", Login("wrong horse"))).Message);
        var nobody = await daemon.TryAsync("broker", $""" "mqtt.broker":"mqtt://{Loopback.FreeAddress()}" """);
        Assert.Equal((false, true), (nobody.Worked, nobody.Message.Contains("nothing is listening")));
        Assert.Equal((true, $"Connected to {broker.Url} as desk."), await daemon.TryAsync("broker", Login(Password)));
        Assert.False(File.Exists(daemon.SettingsPath));
        Assert.Empty(probe.All());

        var listing = await daemon.SetAsync(Login(Password));
        Assert.Equal("true page", listing.Setting("mqtt.password"));
        await probe.WaitForAsync(Availability, message => message.Text == "online");
        await daemon.PassUnheardAsync(TimeSpan.FromSeconds(1));
        await probe.WaitForAsync("lamp/api", message => (bool)message.Json["on"]!);
        await probe.PublishAsync(DaemonRig.Prefix + "request/pause", "{}");
        await probe.WaitForAsync(DaemonRig.Prefix + "response/pause");

        // The embedded broker has gone, and comes back.
        var since = probe.Now;
        await daemon.SettingsAsync("""{"reset":["mqtt"]}""");
        await probe.WaitForAsync(Availability, message => message.Text == "offline", since);
        await daemon.Log.WaitForAsync("(embedded broker)", times: 2);
        await daemon.Probe.JoinAsync(new Uri(daemon.BrokerUrl).Port);
        await daemon.OkAsync("resume");
        Assert.DoesNotContain(
            "horse",
            listing.ToJsonString() + daemon.Log.Text + string.Concat(probe.All().Select(message => message.Text))
        );
    }

    [Fact]
    public async Task WhatIsOnGoesOffOnTheBrokerThatIsLeftAndNoWorkIsLost()
    {
        using var first = await Mosquitto.StartNewAsync();
        using var second = await TestBroker.StartNewAsync();
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.Probe.JoinAsync(first.Port);
        await daemon.LaunchAsync(
            $"mqtt.broker = '{first.Url}'\nlamp = [{{ type = 'wled', topic = 'lamp' }}]\nrecording.start = 'boot'"
        );
        await daemon.Probe.WaitForAsync(Availability);
        await daemon.OkAsync("calibrate", """{"labels":["calm","sad"],"rounds":2,"seconds":10,"rest_seconds":2}""");
        await daemon.PassAsync(seconds: 15);
        await daemon.Probe.WaitForAsync("lamp/api");
        var file = (string?)(await daemon.WaitForAsync("recording", status => status["file"] is not null))["file"];

        await daemon.SetAsync($""" "mqtt.broker":"{second.Url}" """);
        await daemon.Probe.WaitForAsync(Availability, message => message.Text == "offline");
        Assert.False((bool)daemon.Probe.Last("lamp/api")!.Json["on"]!);
        var since = daemon.Probe.Now;
        await daemon.Probe.JoinAsync(second.Port);
        await daemon.Probe.WaitForAsync(Availability, message => message.Text == "online", since);
        var outcome = await daemon.NextAsync("calibration", step => step.Phase is "done" or "failed" or "cancelled");
        Assert.Equal("done", outcome.Phase);
        Assert.Equal(file, (string?)daemon.Heard("recording")[^1]["file"]);
    }

    [Theory]
    [InlineData("page")]
    [InlineData("file")]
    [InlineData("address")]
    public async Task ANewBrokerIsNeverSentTheOldPassword(string writtenIn)
    {
        // Both take the same login, so the second shows whether it was sent.
        using var first = await StartWithLoginAsync();
        using var second = await StartWithLoginAsync();
        var config = writtenIn switch
        {
            "page" => $"mqtt.broker = '{first.Url}'",
            "file" => $"mqtt = {{ broker = '{first.Url}', password_file = '{_folder.Write("secret", Password)}' }}",
            _ => $"mqtt.broker = 'mqtt://desk:{Uri.EscapeDataString(Password)}@127.0.0.1:{first.Port}'",
        };
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.LaunchAsync(config);
        var password = writtenIn == "page" ? $""","mqtt.password":"{Password}" """ : "";
        var before = await daemon.SetAsync(""" "mqtt.username":"desk" """ + password);
        Assert.DoesNotContain("horse", before.ToJsonString());
        Assert.True((await daemon.TryAsync("broker")).Worked);

        var move = $""" "mqtt.broker":"{second.Url}" """;
        Assert.Contains("refused the login", (await daemon.TryAsync("broker", move)).Message);
        Assert.Equal("false default", (await daemon.SetAsync(move)).Setting("mqtt.password"));
        Assert.DoesNotContain("horse", File.ReadAllText(daemon.SettingsPath));
        await daemon.Log.WaitForAsync($"{second.Url} refused the login");
    }

    [Fact]
    public async Task ThePasswordIsPrivateAndDoesNotFollowTheFileToAnotherBroker()
    {
        using var broker = await StartWithLoginAsync();
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.LaunchAsync($"mqtt.broker = 'mqtt://{Loopback.FreeAddress()}'");
        await daemon.SetAsync($""" "mqtt.username":"desk","mqtt.password":"{Password}" """);
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(daemon.SettingsPath));
        }

        await daemon.StopAsync();
        await daemon.LaunchAsync($"mqtt.broker = '{broker.Url}'");
        await daemon.Log.WaitForAsync("refused the login");
    }

    [Fact]
    public async Task AnEmbeddedBrokerThatThePageChoseCannotStopTheStart()
    {
        using var broker = await TestBroker.StartNewAsync();
        await using var daemon = new HostedDaemon { ServesPage = true };
        using var squatter = new System.Net.Sockets.TcpListener(
            System.Net.IPAddress.Loopback,
            new Uri(daemon.BrokerUrl).Port
        );
        squatter.Start();
        var config = $"mqtt.broker = '{broker.Url}'";
        await daemon.LaunchAsync(config);
        Assert.Contains(
            "another program holds",
            (await daemon.TryAsync("broker", """ "mqtt.broker":"embedded" """)).Message
        );
        await daemon.SetAsync(""" "mqtt.broker":"embedded" """);
        await daemon.StopAsync();

        await daemon.LaunchAsync(config);
        await daemon.Log.WaitForAsync("another program holds");
        await daemon.SettingsAsync("""{"reset":["mqtt.broker"]}""");
        await daemon.Log.WaitForAsync($"on {broker.Url}");
    }

    private async Task<Mosquitto> StartWithLoginAsync()
    {
        var logins = _folder.File("logins");
        if (!File.Exists(logins))
        {
            var made = await ProcessResult.RunAsync(
                Prerequisite.Program("mosquitto_passwd"),
                ["-b", "-c", logins, "desk", Password]
            );
            made.Succeeded();
        }

        return await Mosquitto.StartNewAsync($"password_file {logins}");
    }
}
