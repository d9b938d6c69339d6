using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using EdgeEmo.Devices.Osc;
using Microsoft.Extensions.Time.Testing;

namespace EdgeEmo.Devices.Tests.Osc;

public sealed class OscTests : IDisposable
{
    private readonly PortBlock _ports = new();
    private readonly FakeTimeProvider _clock = new();
    private readonly ConcurrentQueue<string> _markers = [];
    private int _drops;

    public void Dispose() => _ports.Dispose();

    [Fact]
    public async Task WhatLibloSendsAsMindMonitorArrives()
    {
        using var folder = new TempFolder();
        using var source = await ListenAsync();
        string[] messages =
        [
            "/muse/eeg ffff 801.5 802 803 804",
            "/muse/acc fff 0 0 1",
            "/muse/elements/blink i 1",
            "/Marker/2 i 1",
            "/muse/eeg ffffff nan 812 813 814 900 901",
            "/muse/eeg dddd 821 822 823 824",
        ];
        foreach (var message in messages)
        {
            await LibloAsync("oscsend", message.Split(' '));
        }

        // Lines with one time go as a bundle.
        var bundle = "e0000000.00000000 /muse/eeg fffff 1 2 3 4 5\ne0000000.00000000 /muse/eeg fffff 6 7 8 9 10\n";
        await LibloAsync("oscsendfile", folder.Write("bundle.txt", bundle));

        await source.WaitForSamplesAsync(5);
        Assert.Equal(
            [
                [801.5f, 802, 803, 804],
                [float.NaN, 812, 813, 814],
                [821, 822, 823, 824],
                [1, 2, 3, 4],
                [6, 7, 8, 9],
            ],
            source.Samples
        );
        var format = Assert.Single(source.Formats);
        Assert.Equal(("TP9 AF7 AF8 TP10", 256), ($"{format.Montage}", format.RateHz));
        Assert.Equal(["Marker/2"], _markers);
        Assert.Equal(0, _drops);
    }

    [Fact]
    public async Task LibloUnderstandsWhatIsSent()
    {
        using var dump = await OscDump.StartAsync();
        using var sender = new OscSender(new IPEndPoint(IPAddress.Loopback, dump.Port));
        sender.Send("/abc", "müde");
        sender.Send("/ab", "four");
        sender.Send("/none", (float?)null);
        sender.Send("/f", -0.25f);
        sender.Send("/last", -3);
        await dump.WaitForAsync("/last");
        Assert.Equal(["/abc s \"müde\"", "/ab s \"four\"", "/f f -0.250000", "/last i -3"], dump.Messages.TakeLast(4));
    }

    [Fact]
    public async Task BadPacketsAndASecondSenderAreDroppedWholeAndCounted()
    {
        using var source = await ListenAsync();
        var sample = Sample(1);
        byte[][] bad =
        [
            [],
            sample[..^1],
            [.. sample, 0, 0, 0, 0],
            "/muse/eeg\0\0\0,f\0\0\0\0\0\0"u8.ToArray(),
            Bundle(sample, sample[..^4]),
            [.. Bundle(sample), 0xFF, 0xFF, 0xFF, 0xFC],
            Bundle(Bundle(Bundle(Bundle(Bundle(sample))))),
            Bundle([.. Enumerable.Repeat(sample, 500)]),
        ];
        _ports.Send(Sample(7));
        Array.ForEach(bad, packet => _ports.Send(packet));
        _ports.Send(sample, from: "127.0.0.2");
        await Wait.UntilAsync(() => Volatile.Read(ref _drops) == bad.Length + 1, "every drop");
        Assert.Equal(
            [
                [7, 7, 7, 7],
            ],
            source.Samples
        );

        _clock.Advance(TimeSpan.FromSeconds(2));
        await source.WaitForMessageAsync("has stopped");
        _ports.Send(Sample(8), from: "127.0.0.2");
        await source.WaitForSamplesAsync(2);
        Assert.Equal(2, source.Formats.Count);
    }

    [Fact]
    public async Task OnceWarmItAllocatesNothingAndAFloodIsDroppedAndCounted()
    {
        const int Allowed = 60 * 256;
        using var source = await ListenAsync();
        source.KeepsSamples = false;
        var second = Bundle([.. Enumerable.Repeat(Sample(1), 256)]);
        var allocated = new List<long>();
        while (source.Count < Allowed)
        {
            var goal = source.Count + (4 * 256);
            Array.ForEach([second, second, second, second], packet => _ports.Send(packet));
            await source.WaitForSamplesAsync(goal);
            allocated.Add(source.AllocatedBytes);
        }

        Assert.Equal(allocated[2], allocated[^1]);

        _ports.Send(second);
        await Wait.UntilAsync(() => Volatile.Read(ref _drops) == 256, "the flood to be counted");
        Assert.Equal(Allowed, source.Count);
    }

    [Fact]
    public async Task ASenderThatIsTooSlowShowsAsLoss()
    {
        using var source = await ListenAsync();
        for (var second = 1; second <= 5; second++)
        {
            _ports.Send(Bundle([.. Enumerable.Repeat(Sample(1), 220)]));
            await source.WaitForSamplesAsync(second * 220);
            _clock.Advance(TimeSpan.FromSeconds(1));
        }

        Assert.Equal(2 * (256 - 220), Assert.Single(source.Gaps).Lost);
    }

    [Fact]
    public async Task ATakenPortIsExplainedAndTriedAgain()
    {
        using var holder = new UdpClient(_ports.Address);
        using var source = new RunningSource(new OscSource(new OscOptions(_ports.Address), _clock, () => { }));
        Assert.Equal(OscSource.NoPort, (await source.WaitForMessageAsync("Cannot listen")).OwnConnection);
        holder.Close();
        await Wait.UntilAsync(
            () =>
            {
                _clock.Advance(TimeSpan.FromSeconds(2));
                return source.Latest.OwnConnection == "no_stream";
            },
            "the port to be opened"
        );
    }

    private static byte[] Sample(float microvolts)
    {
        var value = new byte[4];
        BinaryPrimitives.WriteSingleBigEndian(value, microvolts);
        return [.. "/muse/eeg\0\0\0,ffff\0\0\0"u8, .. value, .. value, .. value, .. value];
    }

    private static byte[] Bundle(params byte[][] elements)
    {
        static byte[] Sized(byte[] element) => [0, 0, (byte)(element.Length >> 8), (byte)element.Length, .. element];
        return [.. "#bundle\0"u8, .. new byte[8], .. elements.SelectMany(Sized)];
    }

    private async Task LibloAsync(string program, params string[] arguments)
    {
        string[] all = ["127.0.0.1", $"{_ports.Port}", .. arguments];
        (await ProcessResult.RunAsync(Prerequisite.Program(program), all)).Succeeded();
    }

    private async Task<RunningSource> ListenAsync()
    {
        var osc = new OscSource(new OscOptions(_ports.Address), _clock, () => Interlocked.Increment(ref _drops));
        osc.Marked += _markers.Enqueue;
        var source = new RunningSource(osc);
        await source.WaitForMessageAsync("In Mind Monitor");
        return source;
    }
}
