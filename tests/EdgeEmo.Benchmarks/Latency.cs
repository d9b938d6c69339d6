using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Storage.Profiles;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Benchmarks;

/// <summary>
/// From a second's last sample to its state at a subscriber on loopback. No dongle can be plugged into the published
/// program, so the daemon runs in this process, with a live source that notes when it delivers.
/// </summary>
internal static class Latency
{
    private const int WarmUpSeconds = 50;
    private const int TimedSeconds = 1000;

    /// <summary>Long enough for every thread to fall asleep between states, as they do at live speed.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(30);

    public static async Task RunAsync()
    {
        using var folder = new TempFolder();
        var (model, report) = MadeUpEeg.Train();
        new ProfileStore(folder.File("profiles"), Console.Error.WriteLine).Save(
            "default",
            new Profile([], new MethodOptions(), model, report)
        );
        var port = Loopback.FreePort();
        var source = new TimedSource();
        var config = ConfigFile.Parse(
            $"""
            device = "{TestDaemon.Device}"
            state_dir = "{folder.Path}"
            mqtt.listen = "127.0.0.1:{port}"
            web.listen = "127.0.0.1:{Loopback.FreePort()}"
            """
        );
        using var host = DaemonHost.Build(config, services =>
            services.AddSingleton<IEegSource>(source).AddLogging(logging => logging.SetMinimumLevel(LogLevel.Warning))
        );
        await host.StartAsync();
        using var probe = await MqttProbe.ConnectAsync(port, filter: TestDaemon.Prefix + "state");

        // States come with no headset too, so the first one shows that the daemon has reached its broker.
        await probe.WaitForAsync(TestDaemon.Prefix + "state");
        source.Started.SetResult();
        await source.Finished.Task;
        await host.StopAsync();

        var states = probe
            .All()
            .Where(heard => (int)heard.Json["t"]! > WarmUpSeconds && heard.Json["emotion"] is not null)
            .ToArray();
        Samples milliseconds =
        [
            .. states.Select(heard => (heard.At - source.Delivered[(int)heard.Json["t"]! - 1]).TotalMilliseconds),
        ];
        Markdown.Headings("Method", $"States heard, of {TimedSeconds}", "Median", "99th percentile", "Slowest");
        Markdown.Row(
            $"`{states[0].Json["method"]}`",
            $"{states.Length}",
            $"{milliseconds.Median:0.00} ms",
            $"{milliseconds.Percentile(99):0.00} ms",
            $"{milliseconds.Max():0.0} ms"
        );
    }

    private sealed class TimedSource : IEegSource
    {
        public string Kind => "sim";

        public bool IsLive => true;

        /// <summary>When each second's last sample was handed over.</summary>
        public DateTimeOffset[] Delivered { get; } = new DateTimeOffset[WarmUpSeconds + TimedSeconds];

        public TaskCompletionSource Started { get; } = new();

        public TaskCompletionSource Finished { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public void Run(IEegSink sink, CancellationToken stop)
        {
            var microvolts = MadeUpEeg.Create(Delivered.Length, seed: 0).Microvolts;
            var channels = Montage.Epoc.Count;
            var format = new StreamFormat(Montage.Epoc, EegWindow.RateHz);
            Started.Task.Wait(stop);
            sink.Begin(format);
            sink.Status(new HeadsetStatus { Connection = Connection.Streaming, Format = format });
            for (var sample = 0; sample < Delivered.Length * EegWindow.RateHz; sample++)
            {
                if ((sample + 1) % (EegWindow.RateHz / 2) == 0)
                {
                    stop.WaitHandle.WaitOne(Pause / 2);
                }

                Delivered[sample / EegWindow.RateHz] = DateTimeOffset.UtcNow;
                sink.Sample(microvolts.AsSpan(sample * channels, channels));
            }

            stop.WaitHandle.WaitOne(10 * Pause);
            Finished.SetResult();
            stop.WaitHandle.WaitOne();
        }
    }
}
