using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Emotiv;
using EdgeEmo.Devices.Network;

namespace EdgeEmo.Daemon.Pipeline;

/// <summary>A place in the stream, for a marker.</summary>
/// <param name="FramesBefore">
/// The samples received by then, counted at the source's end of the ring: the engine is up to a second behind it.
/// </param>
/// <param name="AtSeconds">Its time on the monotonic clock, where that says more than the count does.</param>
internal readonly record struct StreamMoment(long FramesBefore, double? AtSeconds);

/// <summary>
/// The source's end of the ring. It wakes the engine only when a second is complete.
/// A live source is never made to wait: what does not fit is lost and counted.
/// Any other is paced, and kept in step with the engine so that it loses nothing.
/// </summary>
internal sealed class SampleIntake(IEegSource source, ReplayPace pace, HeadsetFeed headset, TimeProvider clock)
    : IEegSink,
        ITimedSink,
        IDisposable
{
    /// <summary>Eight seconds at a headset's highest rate.</summary>
    public const int RingSamples = 2048;

    private const int NoContact = -1;

    private readonly AutoResetEvent _engineWake = new(false);
    private readonly AutoResetEvent _ringDrained = new(false);
    private readonly bool _isLive = source.IsLive;
    private SampleFrame _next = new() { ContactChannel = NoContact };
    private double _sampleSeconds;
    private double? _takenAtSeconds;
    private long _wakeAtWritten = 1;
    private volatile bool _isClosed;

    public SpscRing<SampleFrame> Ring { get; } = new(RingSamples);

    /// <param name="atSeconds">On the monotonic clock. Null is now.</param>
    public StreamMoment MomentOf(double? atSeconds)
    {
        // A dongle is read in batches, so the next samples to arrive may be from before this moment.
        double? now = source is DongleSource ? clock.Seconds() : null;
        return new StreamMoment(Ring.Written, _isLive ? atSeconds ?? now : null);
    }

    public void Begin(StreamFormat format)
    {
        _next = new SampleFrame { Begins = format, ContactChannel = NoContact };
        _sampleSeconds = 1 / format.RateHz;
    }

    public void Gap(long lostSamples) => _next.LostBefore += lostSamples;

    public void Contact(int channel, int rawQuality)
    {
        _next.ContactChannel = channel;
        _next.ContactRawQuality = rawQuality;
    }

    public void Motion(ReadOnlySpan<short> readings) => readings.CopyTo(_next.Motion);

    public void Status(in HeadsetStatus status) => headset.Update(status);

    public void TakenAt(double seconds) => _takenAtSeconds = seconds;

    public void Sample(ReadOnlySpan<float> microvolts)
    {
        microvolts.CopyTo(_next.Microvolts);
        _next.AtSeconds = _takenAtSeconds ?? clock.Seconds();
        _takenAtSeconds = null;
        if (!_isLive)
        {
            pace.Advance((1 + _next.LostBefore) * _sampleSeconds);
        }

        // After a break the engine's count of what it needs is out of date.
        var followsBreak = _next.Begins is not null || _next.LostBefore > 0;
        var isDue = followsBreak || Ring.Written + 1 >= Volatile.Read(ref _wakeAtWritten);
        if (isDue && !_isLive)
        {
            pace.WaitUntilDue();
        }

        if (Ring.TryWrite(_next))
        {
            _next.Begins = null;
            _next.LostBefore = 0;
            _next.ContactChannel = NoContact;
        }
        else
        {
            _next.LostBefore++;
        }

        if (isDue)
        {
            Flush();
        }
    }

    /// <summary>Wakes the engine; a source that is not live also waits until it has taken everything.</summary>
    public void Flush()
    {
        _engineWake.Set();
        while (!_isLive && !_isClosed && !Ring.IsEmpty)
        {
            _ringDrained.WaitOne();
        }
    }

    /// <summary>For the engine: sleeps until that many more samples are there, or the time is up.</summary>
    public void WaitForSamples(int samples, TimeSpan timeout)
    {
        Volatile.Write(ref _wakeAtWritten, Ring.Read + Math.Min(samples, RingSamples / 2));
        _ringDrained.Set();
        clock.Wait(_engineWake, timeout);
    }

    /// <summary>Releases both threads for good.</summary>
    public void Close()
    {
        _isClosed = true;
        pace.Release();
        _ringDrained.Set();
        _engineWake.Set();
    }

    public void Dispose()
    {
        _engineWake.Dispose();
        _ringDrained.Dispose();
    }
}
