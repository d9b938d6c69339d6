using System.Threading.Channels;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Health;

namespace EdgeEmo.Daemon.Pipeline;

/// <summary>The headset's latest status, for any thread.</summary>
internal sealed class HeadsetFeed(HealthTracker health)
{
    private const int QueueUpdates = 16;

    private readonly Lock _gate = new();
    private readonly Channel<HeadsetStatus> _updates = Channel.CreateBounded<HeadsetStatus>(
        new BoundedChannelOptions(QueueUpdates) { FullMode = BoundedChannelFullMode.DropOldest },
        _ => health.DropCounter("headset_updates").Add()
    );

    private HeadsetStatus _latest = new()
    {
        Connection = Connection.HeadsetOff,
        Message = "Waiting for the first samples.",
    };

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

    /// <summary>False in the first moments, before the source has said anything.</summary>
    public bool HasReported { get; private set; }

    /// <summary>For one reader.</summary>
    public ChannelReader<HeadsetStatus> Updates => _updates.Reader;

    public void Update(HeadsetStatus status)
    {
        lock (_gate)
        {
            // A headset that has gone silent is still that model, and its last battery reading may be the reason.
            if (status.Connection == Connection.HeadsetOff && status.Model is null && status.Format is null)
            {
                status = _latest with
                {
                    Connection = status.Connection,
                    OwnConnection = status.OwnConnection,
                    Message = status.Message,
                    Contact = default,
                };
            }

            _latest = status;
            HasReported = true;
            _updates.Writer.TryWrite(status);
        }
    }
}
