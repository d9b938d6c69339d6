using EdgeEmo.Core.Sources;

namespace EdgeEmo.Devices.Network;

/// <summary>Hands a network source's samples to the sink, and keeps its status true.</summary>
/// <param name="onDrop">Called for each sample of a flood.</param>
internal sealed class LiveDelivery(IEegSink sink, TimeProvider clock, Action onDrop)
{
    /// <summary>The <see cref="HeadsetStatus.OwnConnection"/> while nobody sends.</summary>
    public const string NoStream = "no_stream";

    /// <summary>A shorter pause is part of the same stream.</summary>
    public static readonly TimeSpan Silence = TimeSpan.FromSeconds(2);

    // A sender may catch up after a stall, or play a file quickly. More than this is a flood.
    private const int BurstSeconds = 60;
    private const int HighestSpeed = 16;

    private static readonly TimeSpan StatusInterval = TimeSpan.FromSeconds(1);

    private HeadsetStatus _status = new() { Connection = Connection.HeadsetOff };
    private FloodLimit? _flood;
    private long _heardAt;
    private long _reportedAt;
    private long _lostBefore;

    public bool IsStreaming => _status.Connection == Connection.Streaming;

    /// <summary>The time since the last sample, or since <see cref="Expect"/>.</summary>
    public TimeSpan Quiet => clock.GetElapsedTime(_heardAt);

    /// <summary>Call it while not streaming.</summary>
    public void Expect(StreamFormat format, string model, bool isExperimental = false)
    {
        _status = _status with { Format = format, Model = model, IsExperimental = isExperimental };
        _flood = new FloodLimit(HighestSpeed * format.RateHz, BurstSeconds * format.RateHz, clock);
        _heardAt = clock.GetTimestamp();
    }

    /// <param name="takenAtSeconds">On this machine's monotonic clock, where the sender's stamps tell it.</param>
    public void Deliver(ReadOnlySpan<float> microvolts, long lostBefore, double? takenAtSeconds = null)
    {
        if (!_flood!.TryTake(1 + lostBefore))
        {
            onDrop();
            return;
        }

        // Some senders fill their own gaps with NaN.
        if (IsAllMissing(microvolts))
        {
            _lostBefore += lostBefore + 1;
            return;
        }

        _heardAt = clock.GetTimestamp();
        if (IsStreaming)
        {
            PassOnGap(_lostBefore + lostBefore);
        }
        else
        {
            sink.Begin(_status.Format!);
            _status = _status with { Connection = Connection.Streaming, OwnConnection = null, Message = null };
            Report();
        }

        _lostBefore = 0;
        if (takenAtSeconds is { } seconds && sink is ITimedSink timed)
        {
            timed.TakenAt(seconds);
        }

        sink.Sample(microvolts);
        _status = _status with { ReceivedSamples = _status.ReceivedSamples + 1 };
        if (clock.GetElapsedTime(_reportedAt) >= StatusInterval)
        {
            Report();
        }
    }

    /// <summary>Ends the stream, and says why there is none.</summary>
    public void Explain(string? ownConnection, string message)
    {
        if (_status.Message != message)
        {
            _status = _status with
            {
                Connection = Connection.HeadsetOff,
                OwnConnection = ownConnection,
                Message = message,
            };
            Report();
        }
    }

    private static bool IsAllMissing(ReadOnlySpan<float> microvolts)
    {
        foreach (var value in microvolts)
        {
            if (!float.IsNaN(value))
            {
                return false;
            }
        }

        return true;
    }

    private void PassOnGap(long lostSamples)
    {
        if (lostSamples > 0)
        {
            sink.Gap(lostSamples);
            _status = _status with { LostSamples = _status.LostSamples + lostSamples };
        }
    }

    private void Report()
    {
        _reportedAt = clock.GetTimestamp();
        sink.Status(_status);
    }
}
