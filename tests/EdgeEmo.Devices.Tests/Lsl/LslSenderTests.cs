using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text;
using EdgeEmo.Devices.Lsl.Inlets;
using EdgeEmo.Devices.Lsl.Outlets;
using EdgeEmo.Devices.Lsl.Protocol;
using EdgeEmo.Devices.Network;

namespace EdgeEmo.Devices.Tests.Lsl;

public sealed class LslSenderTests : IDisposable
{
    private readonly LslBench _bench = new();
    private readonly CancellationTokenSource _deadline = new(Wait.Deadline);

    public void Dispose()
    {
        _bench.Dispose();
        _deadline.Dispose();
    }

    [Fact]
    public void ByDefaultItListensOnLoopbackAlone()
    {
        var info = _bench.Sender.Add(LslBench.Eeg()).Info;
        var system = IPGlobalProperties.GetIPGlobalProperties();
        var ours = system
            .GetActiveUdpListeners()
            .Where(open => open.Port == _bench.Ports.Port || open.Port == info.ServicePort)
            .Concat(system.GetActiveTcpListeners().Where(open => open.Port == info.DataPort));
        Assert.Equal([IPAddress.Loopback], ours.Select(open => open.Address).Distinct());
    }

    [Fact]
    public async Task ItTellsTheTimeAndCountsBadPacketsAndAFlood()
    {
        var service = new IPEndPoint(IPAddress.Loopback, _bench.Sender.Add(LslBench.Eeg()).Info.ServicePort);
        using var asker = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        var port = ((IPEndPoint)asker.Client.LocalEndPoint!).Port;
        string[] bad = ["", "LSL:timedata\r\n1 NaN", $"LSL:shortinfo\r\n((\r\n{port} 1", new('x', 9000)];
        Array.ForEach(bad, packet => asker.Send(Encoding.UTF8.GetBytes(packet), service));

        var probe = "LSL:timedata\r\n7 1.5\r\n"u8.ToArray();
        var now = $"{_bench.Clock.Seconds():G16}";
        for (var sent = bad.Length; sent < LslSender.PacketsPerSecond; sent++)
        {
            asker.Send(probe, service);
            var answer = await asker.ReceiveAsync(_deadline.Token);
            Assert.Equal($" 7 1.5 {now} {now}", Encoding.UTF8.GetString(answer.Buffer));
        }

        Assert.Equal(bad.Length, _bench.Drops);
        asker.Send(probe, service);
        await Wait.UntilAsync(() => _bench.Drops == bad.Length + 1, "the flood to be counted");
        Assert.Equal(0, asker.Available);
    }

    [Fact]
    public async Task AReaderThatStallsLosesWholeSamplesAndIsCutOffInTheEnd()
    {
        var outlet = _bench.Sender.Add(LslBench.Eeg());
        using var stalled = Open(outlet);
        await LslBench.WaitForReaderAsync(outlet);
        var sent = FillUntilDropping(outlet, first: 0);

        // When it wakes, every sample that it gets is whole and has its own stamp.
        var received = 0;
        while (received + _bench.Drops < sent)
        {
            outlet.Flush();
            while (received + _bench.Drops < sent && stalled.TryReceive())
            {
                var n = Math.Round((stalled.Feed.Stamp - 1000) * 128);
                Assert.True(stalled.Feed.Numbers.SequenceEqual([n, n + 1]));
                received++;
            }
        }

        while (outlet.Readers > 0)
        {
            sent = FillUntilDropping(outlet, sent);
            _bench.Clock.Advance(TimeSpan.FromSeconds(61));
            outlet.Flush();
        }
    }

    [Fact]
    public async Task ReadersAreLimitedAndOneThatLeavesMakesRoom()
    {
        var outlet = _bench.Sender.Add(LslBench.Eeg());
        var readers = Enumerable.Range(0, LslOutlet.MaxReaders).Select(_ => Open(outlet)).ToList();
        await Wait.UntilAsync(() => outlet.Readers == LslOutlet.MaxReaders, "every reader");
        using var surplus = Open(outlet);
        await Wait.UntilAsync(() => _bench.Drops == 1, "the surplus reader to be refused");

        readers.ForEach(reader => reader.Dispose());
        await Wait.UntilAsync(
            () =>
            {
                outlet.Flush();
                return outlet.Readers == 0;
            },
            "the readers to be let go"
        );
    }

    [Fact]
    public async Task AnOversizedRequestIsDroppedAndCounted()
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, _bench.Sender.Add(LslBench.Eeg()).Info.DataPort);
        await client.Client.SendAsync(new byte[FeedHandshake.MaxBytes]);
        Assert.Equal(0, await client.Client.ReceiveAsync(new byte[1], _deadline.Token));
        Assert.Equal(1, _bench.Drops);
    }

    [Fact]
    public async Task OnceWarmSendingAllocatesNothing()
    {
        var outlet = _bench.Sender.Add(LslBench.Eeg());
        using var reader = Open(outlet);
        await LslBench.WaitForReaderAsync(outlet);
        LslBench.Send(outlet, first: 0, count: 128);
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var second = 1; second < 10; second++)
        {
            LslBench.Send(outlet, second * 128, count: 128);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private LslInlet Open(LslOutlet outlet) =>
        LslInlet.Open(new FoundStream(outlet.Info, IPAddress.Loopback), _bench.Clock, _deadline.Token);

    /// <summary>Gives the number of the next sample.</summary>
    private int FillUntilDropping(LslOutlet outlet, int first)
    {
        for (var drops = _bench.Drops; _bench.Drops == drops; first += 1000)
        {
            _deadline.Token.ThrowIfCancellationRequested();
            LslBench.Send(outlet, first, count: 1000);
        }

        return first;
    }
}
