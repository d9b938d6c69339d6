using System.Net;
using System.Net.Sockets;

namespace EdgeEmo.Tests.EndToEnd;

/// <summary>A message larger than the daemon's whole heap, such as a video sent to the wrong topic.</summary>
public sealed class HugePacketTests
{
    private const int HeapBytes = 48 * 1024 * 1024;

    private static readonly Dictionary<string, string> Cap = new() { ["DOTNET_GCHeapHardLimit"] = $"{HeapBytes:x}" };

    [Fact]
    public async Task OverMqtt311ItIsRefusedAndTheNextRequestIsAnswered()
    {
        using var broker = await Mosquitto.StartNewAsync();
        using var probe = await MqttProbe.ConnectAsync(broker.Port, filter: DaemonRig.Prefix + "response/#");
        using var folder = new TempFolder();
        string[] flags = ["--source", "sim", "--device", DaemonRig.Device, "--mqtt", broker.Url];
        using var daemon = TestDaemon.Launch(folder, "mqtt.protocol = '3.1.1'", flags, Cap);
        using var watcher = await MqttProbe.ConnectAsync(broker.Port, filter: DaemonRig.Prefix + "state");
        await watcher.WaitForAsync(DaemonRig.Prefix + "state");

        await probe.PublishAsync(DaemonRig.Prefix + "request/mark", new byte[HeapBytes]);
        await probe.PublishAsync(DaemonRig.Prefix + "request/cancel", "{}");

        Assert.Contains("over 4 MB", (await probe.WaitForAsync(DaemonRig.Prefix + "response/mark")).Text);
        Assert.Contains("\"ok\"", (await probe.WaitForAsync(DaemonRig.Prefix + "response/cancel")).Text);
    }

    [Fact]
    public async Task TheEmbeddedBrokerHangsUpOnItsLengthAlone()
    {
        var port = Loopback.FreePort();
        using var folder = new TempFolder();
        string[] flags = ["--source", "sim", "--device", DaemonRig.Device, "--mqtt-listen", $"127.0.0.1:{port}"];
        using var daemon = TestDaemon.Launch(folder, "", flags, Cap);
        await daemon.WaitForLogAsync("Publishing under");
        using var sender = new TcpClient();
        await sender.ConnectAsync(IPAddress.Loopback, port);
        var stream = sender.GetStream();

        byte[] connect = [0x10, 13, 0, 4, .. "MQTT"u8, 4, 2, 0, 0, 0, 1, (byte)'a'];
        await stream.WriteAsync(connect);
        await stream.ReadExactlyAsync(new byte[4]);

        // The library would find room for these 8 MiB, and wait for them.
        byte[] startOfPublish = [0x30, 0x80, 0x80, 0x80, 4];
        await stream.WriteAsync(startOfPublish);

        Assert.Equal(0, await stream.ReadAsync(new byte[1]).AsTask().WaitAsync(Wait.Deadline));
        using var probe = await MqttProbe.ConnectAsync(port);
        await probe.WaitForAsync(DaemonRig.Prefix + "state");
    }
}
