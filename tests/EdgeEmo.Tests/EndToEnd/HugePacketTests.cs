using System.Net;
using System.Net.Sockets;

namespace EdgeEmo.Tests.EndToEnd;

/// <summary>A message larger than the daemon's whole heap, such as a video sent to the wrong topic.</summary>
public sealed class HugePacketTests
{
    private const int HeapBytes = 48 * 1024 * 1024;
    private const string Availability = DaemonRig.Prefix + "availability";
    private const string CancelReply = DaemonRig.Prefix + "response/cancel";

    private static readonly Dictionary<string, string> Cap = new() { ["DOTNET_GCHeapHardLimit"] = $"{HeapBytes:x}" };

    [Fact]
    public async Task OverMqtt311ItIsRefusedAndTheNextRequestIsAnswered()
    {
        using var broker = await Mosquitto.StartNewAsync();
        using var probe = await MqttProbe.ConnectAsync(broker.Port, filter: DaemonRig.Prefix + "response/#");
        using var watcher = await MqttProbe.ConnectAsync(broker.Port, filter: Availability);
        using var folder = new TempFolder();
        string[] flags = ["--source", "sim", "--device", DaemonRig.Device, "--mqtt", broker.Url];
        using var daemon = TestDaemon.Launch(folder, "mqtt.protocol = '3.1.1'", flags, Cap);

        // The answer to a ping waits behind the packet. A busy machine can make it so late that the daemon connects
        // anew, and the broker then drops what is left of both requests.
        await watcher.WaitForAsync(Availability, IsOnline);
        for (var attempt = 0; attempt < 5 && probe.Last(CancelReply) is null; attempt++)
        {
            var since = watcher.Now;
            await probe.PublishAsync(DaemonRig.Prefix + "request/mark", new byte[HeapBytes]);
            await probe.PublishAsync(DaemonRig.Prefix + "request/cancel", "{}");
            await Wait.UntilAsync(
                () => probe.Last(CancelReply) is not null || watcher.On(Availability, since).Any(IsOnline),
                () => $"a reply, in:\n{daemon.LogBook.Text}"
            );
        }

        Assert.DoesNotContain("This is a bug", daemon.LogBook.Text);
        Assert.True(probe.Last(CancelReply) is not null, daemon.LogBook.Text);
        Assert.Contains("over 4 MB", probe.Last(DaemonRig.Prefix + "response/mark")?.Text);
        Assert.Contains("\"ok\"", probe.Last(CancelReply)?.Text);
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

    private static bool IsOnline(Heard availability) => availability.Text == "online";
}
