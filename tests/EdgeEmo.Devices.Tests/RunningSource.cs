using System.Collections.Concurrent;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Devices.Tests;

/// <summary>Runs a live source on a thread of its own, and keeps what it delivers.</summary>
internal sealed class RunningSource : IEegSink, IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly Lock _gate = new();
    private readonly Task _running;
    private HeadsetStatus _latest;
    private long _count;

    public RunningSource(IEegSource source) =>
        _running = Task.Factory.StartNew(() => source.Run(this, _stop.Token), TaskCreationOptions.LongRunning);

    public ConcurrentQueue<StreamFormat> Formats { get; } = [];

    public ConcurrentQueue<float[]> Samples { get; } = [];

    public ConcurrentQueue<(long BeforeSample, long Lost)> Gaps { get; } = [];

    public bool KeepsSamples { get; set; } = true;

    /// <summary>All that the source's thread had allocated at the latest sample.</summary>
    public long AllocatedBytes { get; private set; }

    public long Count => Interlocked.Read(ref _count);

    public HeadsetStatus Latest
    {
        get
        {
            lock (_gate)
            {
                return _latest;
            }
        }
    }

    public Task WaitForSamplesAsync(long count) => WaitAsync(() => Count >= count, $"{count} samples");

    public async Task<HeadsetStatus> WaitForMessageAsync(string part)
    {
        var status = Latest;
        await WaitAsync(() => (status = Latest).Message?.Contains(part, StringComparison.Ordinal) == true, part);
        return status;
    }

    public void Begin(StreamFormat format) => Formats.Enqueue(format);

    public void Sample(ReadOnlySpan<float> microvolts)
    {
        if (KeepsSamples)
        {
            Samples.Enqueue(microvolts.ToArray());
        }

        AllocatedBytes = GC.GetAllocatedBytesForCurrentThread();
        Interlocked.Increment(ref _count);
    }

    public void Gap(long lostSamples) => Gaps.Enqueue((Count, lostSamples));

    public void Contact(int channel, int rawQuality) => Assert.Fail("No contact was announced.");

    public void Motion(ReadOnlySpan<short> readings) => Assert.Fail("No motion was announced.");

    public void Status(in HeadsetStatus status)
    {
        lock (_gate)
        {
            _latest = status;
        }
    }

    public void Dispose()
    {
        _stop.Cancel();
        Assert.True(_running.Wait(Wait.Deadline));
        _stop.Dispose();
    }

    private Task WaitAsync(Func<bool> isMet, string what) =>
        Wait.UntilAsync(
            () => isMet() || _running.IsFaulted,
            () => $"{what}; it has {Count}, and says: {Latest.Message}"
        );
}
