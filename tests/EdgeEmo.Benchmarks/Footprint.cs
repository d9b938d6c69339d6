using System.Diagnostics;
using System.Net.Sockets;
using System.Text;
using EdgeEmo.Core.Methods;
using MQTTnet;

namespace EdgeEmo.Benchmarks;

/// <summary>
/// The published daemon with a profile, its broker, an open page and one subscriber, replaying EEG at live speed.
/// </summary>
internal static class Footprint
{
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan Watched = TimeSpan.FromSeconds(60);

    public static async Task RunAsync()
    {
        using var bench = new Workbench();
        using var folder = new TempFolder();
        var (profile, _) = await bench.TrainAsync(MethodOptions.DefaultMethod);
        File.Copy(
            profile,
            Path.Combine(Directory.CreateDirectory(folder.File("state/profiles")).FullName, "default.profile")
        );
        var brokerPort = Loopback.FreePort();
        var pagePort = Loopback.FreePort();
        string[] flags =
        [
            "--source",
            bench.Repeated(2),
            "--device",
            TestDaemon.Device,
            "--mqtt-listen",
            $"127.0.0.1:{brokerPort}",
            "--web",
            $"127.0.0.1:{pagePort}",
        ];
        Samples readySeconds = [];
        for (var turn = 0; turn < 8; turn++)
        {
            (await StartAsync(folder, flags, readySeconds)).Dispose();
        }

        using var daemon = await StartAsync(folder, flags, readySeconds);
        using var probe = await MqttProbe.ConnectAsync(brokerPort, filter: TestDaemon.Prefix + "#");
        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        await browser.GetStringAsync($"http://127.0.0.1:{pagePort}/");
        using var events = await browser.GetStreamAsync($"http://127.0.0.1:{pagePort}/events");
        _ = events.CopyToAsync(Stream.Null);
        await Task.Delay(Settling);
        var before = Reading.Of(daemon.Id, probe);
        await Task.Delay(Watched);
        var after = Reading.Of(daemon.Id, probe);
        var state = probe.On(TestDaemon.Prefix + "state")[^1].Json;
        if ($"{state["method"]}" != MethodOptions.DefaultMethod || state["emotion"] is null)
        {
            throw new InvalidOperationException($"The daemon was not classifying: {state.ToJsonString()}");
        }

        var residentMib = StatusOf($"/proc/{daemon.Id}", "VmRSS") / 1024.0;
        var peakMib = StatusOf($"/proc/{daemon.Id}", "VmHWM") / 1024.0;
        var libraryBytes = await LibraryBytesPerMessageAsync(brokerPort, Encoding.UTF8.GetBytes(state.ToJsonString()));
        Markdown.Headings("Figure", "Value");
        Markdown.Row($"Ready, median of {readySeconds.Count} starts", $"{readySeconds.Median:0.00} s");
        Markdown.Row("Resident; at its peak", $"{residentMib:0.0} MiB; {peakMib:0.0} MiB");
        Markdown.Row("Share of one core", $"{(after.Busy - before.Busy) / Watched:P2}");
        Markdown.Row("Wake-ups a second, all threads", $"{(after.WakeUps - before.WakeUps) / Watched.TotalSeconds:0}");
        Markdown.Row(
            $"Full collections in {Watched.TotalSeconds} s",
            $"{after.FullCollections - before.FullCollections}"
        );
        Markdown.Row("MQTTnet's client allocates for each state", $"{libraryBytes:0} bytes");
    }

    /// <summary>Stands in for systemd, to hear when the daemon says that it is ready.</summary>
    private static async Task<ChildProcess> StartAsync(TempFolder folder, string[] flags, Samples readySeconds)
    {
        var path = folder.File($"notify{readySeconds.Count}");
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(path));
        var start = Stopwatch.GetTimestamp();
        var daemon = TestDaemon.Launch(folder, "", flags, new Dictionary<string, string> { ["NOTIFY_SOCKET"] = path });
        try
        {
            var message = new byte[1024];
            while (
                !message.AsSpan(0, await systemd.ReceiveAsync(message).WaitAsync(Wait.Deadline)).StartsWith("READY=1"u8)
            ) { }

            readySeconds.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
            return daemon;
        }
        catch (TimeoutException)
        {
            daemon.Dispose();
            throw new TimeoutException($"The daemon never got ready:\n{daemon.Log}");
        }
    }

    private static async Task<double> LibraryBytesPerMessageAsync(int brokerPort, byte[] payload)
    {
        const int Messages = 2000;
        using var client = new MqttClientFactory().CreateMqttClient();
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", brokerPort).Build());
        var before = GC.GetTotalAllocatedBytes(precise: true);
        for (var i = 0; i < Messages; i++)
        {
            await client.PublishAsync(
                new MqttApplicationMessage { Topic = "nobody/listens/here", Payload = new(payload) }
            );
        }

        return (double)(GC.GetTotalAllocatedBytes(precise: true) - before) / Messages;
    }

    private static long StatusOf(string procFolder, string key) =>
        long.Parse(
            File.ReadLines($"{procFolder}/status")
                .Select(line => line.Split([':', '\t', ' '], StringSplitOptions.RemoveEmptyEntries))
                .First(words => words[0] == key)[1]
        );

    private sealed record Reading(TimeSpan Busy, long WakeUps, int FullCollections)
    {
        public static Reading Of(int processId, MqttProbe probe)
        {
            using var process = Process.GetProcessById(processId);
            return new Reading(
                process.TotalProcessorTime,
                Directory
                    .GetDirectories($"/proc/{processId}/task")
                    .Sum(thread => StatusOf(thread, "voluntary_ctxt_switches")),
                (int)probe.On(TestDaemon.Prefix + "health")[^1].Json["full_collections"]!
            );
        }
    }
}
