using System.Net;
using System.Net.Sockets;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Mqtt;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Tests.EndToEnd;

/// <summary>The service beside a Mosquitto that wants the embedded broker's port.</summary>
public sealed class HouseBrokerTests : IDisposable
{
    private const string EnabledUnits = "etc/systemd/system/multi-user.target.wants";

    private readonly TempFolder _root = new();
    private readonly HouseBroker _house;

    public HouseBrokerTests()
    {
        _house = new HouseBroker(new Machine(_root.Path), IsService: true);
        foreach (var folder in (string[])["run/systemd/system", EnabledUnits, "etc/mosquitto/conf.d"])
        {
            Directory.CreateDirectory(_root.File(folder));
        }
    }

    public void Dispose() => _root.Dispose();

    [Theory]
    [InlineData("# listener 8883", true)]
    [InlineData("listener 8883", false)]
    [InlineData("listener 8883\nlistener\t1883 0.0.0.0", true)]
    [InlineData("port 1884", false)]
    public void AnEnabledMosquittoWantsThePortsOfItsSettings(string settings, bool wantsUsualPort)
    {
        _root.Write("etc/mosquitto/conf.d/own.conf", settings);
        Assert.False(_house.Wants(1883));
        Enable();
        Assert.Equal(wantsUsualPort, _house.Wants(1883));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task TheServiceLeavesThePortToMosquittoAndSendsItNothing(bool isEnabledFirst)
    {
        await using var daemon = new HostedDaemon { Replace = services => services.AddSingleton(_house) };
        var port = new Uri(daemon.BrokerUrl).Port;
        var settings = $"user {Environment.UserName}\nlistener {port} 127.0.0.1\nallow_anonymous true\n";
        var file = _root.Write("etc/mosquitto/mosquitto.conf", settings);
        if (isEnabledFirst)
        {
            Enable();
            await daemon.LaunchAsync("");
        }
        else
        {
            await daemon.LaunchAsync("");
            await daemon.Log.WaitForAsync("Publishing under");
            Enable();
            await daemon.Log.WaitForAsync("Lost the broker");
            await daemon.RetryBrokerAsync();
        }

        await daemon.Log.WaitForAsync($"Mosquitto needs port {port}");
        using var mosquitto = new ChildProcess(Prerequisite.Program("mosquitto"), ["-c", file]);
        await mosquitto.WaitForLogAsync(" running");
        await daemon.PassUnheardAsync(TimeSpan.FromSeconds(10));
        Assert.True(daemon.StateCount >= 10);
        Assert.DoesNotContain("New connection", mosquitto.Log);
    }

    [Fact]
    public async Task TheServiceDoesNotTakeAPortWhileItsHolderRestarts()
    {
        await using var daemon = new HostedDaemon { Replace = services => services.AddSingleton(_house) };
        using var holder = new TcpListener(IPAddress.Loopback, new Uri(daemon.BrokerUrl).Port);
        holder.Start();
        await daemon.LaunchAsync("");
        await daemon.Log.WaitForAsync("another program holds");
        Assert.False(holder.Pending());
        holder.Stop();
        await daemon.PassUnheardAsync(TimeSpan.FromSeconds(10));
        holder.Start();
    }

    private void Enable() => _root.Write($"{EnabledUnits}/mosquitto.service", "");
}
