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
    /// <summary>By then the last five minutes of EEG are held, and garbage has been collected a few times.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromMinutes(6);
    private static readonly TimeSpan Watched = TimeSpan.FromSeconds(60);

    /// <summary>The daemon looks at its memory every 10 s.</summary>
    private static readonly TimeSpan Recovering = TimeSpan.FromSeconds(30);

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
        using var phone = new PageVisitor(folder.File("state"));
        await RecordAsync(folder, bench.Repeated(100));
        string[] flags =
        [
            "--source",
            bench.Repeated(10),
            "--device",
            TestDaemon.Device,
            "--mqtt-listen",
            $"127.0.0.1:{brokerPort}",
            "--web",
            phone.Address,
        ];
        Samples readySeconds = [];
        for (var turn = 0; turn < 8; turn++)
        {
            (await StartAsync(folder, flags, readySeconds)).Dispose();
        }

        using var daemon = await StartAsync(folder, flags, readySeconds);
        using var probe = await MqttProbe.ConnectAsync(brokerPort, filter: TestDaemon.Prefix + "#");
        await phone.LoadPageAsync();
        _ = phone.DownloadAsync("events");
        await Task.Delay(Settling);
        var before = Reading.Of(daemon.Id, probe);
        await Task.Delay(Watched);
        var after = Reading.Of(daemon.Id, probe);
        var state = probe.On(TestDaemon.Prefix + "state")[^1].Json;
        if ($"{state["method"]}" != MethodOptions.DefaultMethod || state["emotion"] is null)
        {
            throw new InvalidOperationException($"The daemon was not classifying: {state.ToJsonString()}");
        }

        var memory = ProcessMemory.Of(daemon.Id);
        Markdown.Headings("Figure", "Value");
        Markdown.Row($"Ready, median of {readySeconds.Count} starts", $"{readySeconds.Median:0.00} s");
        Markdown.Row("Resident", $"{memory}");
        Markdown.Row("At its peak", $"{memory.PeakMib:0.0} MiB");
        Markdown.Row("Share of one core", $"{(after.Busy - before.Busy) / Watched:P2}");
        Markdown.Row("Wake-ups a second, all threads", $"{(after.WakeUps - before.WakeUps) / Watched.TotalSeconds:0}");
        Markdown.Row(
            $"Full collections in {Watched.TotalSeconds} s",
            $"{after.FullCollections - before.FullCollections}"
        );
        await phone.AskAsync("train");
        await Task.Delay(Recovering);
        Markdown.Row("Resident after a training", $"{ProcessMemory.Of(daemon.Id)}");
        var megabytes = await DownloadStudyAsync(phone) / 1e6;
        await Task.Delay(Recovering);
        Markdown.Row($"Resident after downloads of {megabytes:0} MB", $"{ProcessMemory.Of(daemon.Id)}");
        var libraryBytes = await LibraryBytesPerMessageAsync(brokerPort, Encoding.UTF8.GetBytes(state.ToJsonString()));
        Markdown.Row("MQTTnet's client allocates for each state", $"{libraryBytes:0} bytes");
    }

    /// <summary>Leaves recordings in the state folder, for the downloads.</summary>
    private static async Task RecordAsync(TempFolder folder, string source)
    {
        string[] flags = ["--source", source, "--speed", "1000", "--mqtt-listen", $"127.0.0.1:{Loopback.FreePort()}"];
        using var daemon = TestDaemon.Launch(folder, "recording.start = \"boot\"", flags);
        var study = Directory.CreateDirectory(folder.File("state/recordings"));
        await Wait.UntilAsync(() => study.GetFiles().Sum(file => file.Length) > 20e6, () => daemon.Log);
        await daemon.StopAsync();
    }

    private static async Task<long> DownloadStudyAsync(PageVisitor phone)
    {
        var bytes = await phone.DownloadAsync("study.zip") + await phone.DownloadAsync("study.zip?format=bids");
        foreach (var recording in (await phone.AskAsync("recordings"))["recordings"]!.AsArray())
        {
            foreach (var file in recording!["files"]!.Texts)
            {
                bytes += await phone.DownloadAsync($"recordings/{file}");
            }
        }

        return bytes;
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

    private sealed record Reading(TimeSpan Busy, long WakeUps, int FullCollections)
    {
        public static Reading Of(int processId, MqttProbe probe)
        {
            using var process = Process.GetProcessById(processId);
            return new Reading(
                process.TotalProcessorTime,
                ProcessCost.Of(processId).WakeUps,
                (int)probe.On(TestDaemon.Prefix + "health")[^1].Json["full_collections"]!
            );
        }
    }
}
