using System.Collections.Concurrent;
using EdgeEmo.Devices.Lsl;
using EdgeEmo.Devices.Lsl.Outlets;
using EdgeEmo.Devices.Lsl.Protocol;
using EdgeEmo.Devices.Network;
using Microsoft.Extensions.Time.Testing;

namespace EdgeEmo.Devices.Tests.Lsl;

/// <summary>A sender and its readers on loopback ports of their own, with a clock that stands still.</summary>
internal sealed class LslBench : IDisposable
{
    private int _drops;

    public LslBench()
    {
        Network = new LslNetwork(LeavesMachine: false, Ports.Port);
        Sender = new LslSender(Network, Clock, CountDrop);
    }

    public PortBlock Ports { get; } = new();

    public FakeTimeProvider Clock { get; } = new();

    public LslNetwork Network { get; }

    public LslSender Sender { get; }

    public ConcurrentQueue<string> Notes { get; } = [];

    public int Drops => Volatile.Read(ref _drops);

    /// <param name="labels">With commas between them.</param>
    public static LslInfo Eeg(string name = "Head", string labels = "O1,O2", string unit = "microvolts")
    {
        var channels = labels.Split(',').Select(label => new ChannelDescription(label, unit)).ToList();
        return new LslInfo(name, "EEG", channels.Count, LslFormat.Float32, 128) { Channels = channels };
    }

    public static Task WaitForReaderAsync(LslOutlet outlet) => Wait.UntilAsync(() => outlet.Readers > 0, "a reader");

    /// <summary>Sends samples with even stamps, in which channel k holds n + k.</summary>
    public static void Send(LslOutlet outlet, int first, int count)
    {
        Span<double> values = stackalloc double[outlet.Info.ChannelCount];
        for (var n = first; n < first + count; n++)
        {
            for (var channel = 0; channel < values.Length; channel++)
            {
                values[channel] = n + channel;
            }

            outlet.Push(1000 + (n / outlet.Info.RateHz), values);
        }

        outlet.Flush();
    }

    public void CountDrop() => Interlocked.Increment(ref _drops);

    public RunningSource Read(string? name = null, string? channels = null) =>
        new(new LslSource(new LslOptions(Network, name, channels?.Split(',')), Clock, CountDrop, Notes.Enqueue));

    public void Dispose()
    {
        Sender.Dispose();
        Ports.Dispose();
    }
}
