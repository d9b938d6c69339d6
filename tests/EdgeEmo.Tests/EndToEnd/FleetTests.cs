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

    /// <summary>Until then, a daemon takes another's retained health for its own earlier run's.</summary>
    private static async Task<string?> WaitUntilItHasHeardItselfAsync(HostedDaemon daemon, string? otherInstance)
    {
        var health = await daemon.WaitForAsync("health", health => (string?)health["instance"] != otherInstance);

        // The reply shows that the daemon has read all that the broker sent it before.
        await daemon.OkAsync("profile");
        return (string?)health["instance"];
    }
}
