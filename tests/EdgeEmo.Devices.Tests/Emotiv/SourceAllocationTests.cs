using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Emotiv.Protocol;
using EdgeEmo.Devices.Emotiv.Usb;
using EdgeEmo.Devices.Simulation;

namespace EdgeEmo.Devices.Tests.Emotiv;

[Collection(Alone.Name)]
public class SourceAllocationTests
{
    [Fact]
    public void TheDongleAllocatesNothingThroughLossRepeatsAndJunk()
    {
        var headset = Headset.NewEpocX with { Cycle = 256 };
        byte[][] second =
        [
            .. headset.Reports(0, 100),
            headset.Report(99),
            .. Headset.Noise(3),
            .. headset.Reports(110, 146),
        ];
        using var bus = new ScriptedBus { Feature = Convert.FromHexString(Headset.FeatureHex) };
        var meter = bus.Plug()
            .Send(Enumerable.Repeat(second, 100).SelectMany(reports => reports))
            .Run(new Meter(samplesPerStretch: 1024));
        Assert.Equal(0, meter.LeastBytes);
    }

    [Fact]
    public void TheSimulatorAllocatesNothingThroughBlinksDropoutsAndMoods()
    {
        using var stop = new CancellationTokenSource();
        var meter = new Meter(samplesPerStretch: 60 * 128, stop);
        new SimulatedSource(seed: 1).Run(meter, stop.Token);
        Assert.Equal(0, meter.LeastBytes);
    }

    [Fact]
    public void SearchingForAKeyAllocatesNothing()
    {
        var meter = new Meter(1);
        var decoder = new ReportDecoder(meter, new StatusReporter(meter));
        decoder.UseKeys(ReportKey.FromSerial(Headset.Serial), feature: null);
        var noise = Headset
            .Noise(1100)
            .Select(bytes => Report.TryFrom(bytes, out var report) ? report : default)
            .ToList();
        Action<Report> add = report => decoder.Add(report);
        Assert.Equal(0, Allocations.OnEveryThread(() => noise.ForEach(add)));
    }

    [Fact]
    public void ReadingANodeAllocatesNothing()
    {
        using var link = new HidrawLink("/dev/zero");
        var buffer = new byte[32];
        Assert.Equal(0, Allocations.OnEveryThread(() => link.Read(buffer, TimeSpan.FromSeconds(1))));
    }

    /// <summary>
    /// The least that the whole process allocated during a stretch of samples;
    /// the test runner allocates at odd moments.
    /// </summary>
    private sealed class Meter(int samplesPerStretch, CancellationTokenSource? stop = null) : IEegSink
    {
        private long _samples;
        private long _bytesBefore;

        public long LeastBytes { get; private set; } = long.MaxValue;

        public void Sample(ReadOnlySpan<float> microvolts)
        {
            _samples++;
            if (_samples % samplesPerStretch == 0)
            {
                var bytes = GC.GetTotalAllocatedBytes(precise: true);
                LeastBytes = Math.Min(LeastBytes, bytes - _bytesBefore);
                _bytesBefore = bytes;
                if (LeastBytes == 0 || _samples > 20 * samplesPerStretch)
                {
                    stop?.Cancel();
                }
            }
        }

        public void Begin(StreamFormat format) { }

        public void Gap(long lostSamples) { }

        public void Contact(int channel, int rawQuality) { }

        public void Motion(ReadOnlySpan<short> readings) { }

        public void Status(in HeadsetStatus status) { }
    }
}
