using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;

namespace EdgeEmo.Daemon.Wearers;

/// <summary>Holds the status, and tells the <c>status</c> topic and the outputs of each change.</summary>
internal sealed class StatusFeed(MessageBus bus)
{
    private readonly Lock _gate = new();
    private volatile DaemonStatus _current = new(IsPaused: false, Wearer.Unnamed, [], Summary: null);

    /// <summary>Handlers must be quick and not throw.</summary>
    public event Action<DaemonStatus>? Changed;

    public DaemonStatus Current => _current;

    public void Update(Func<DaemonStatus, DaemonStatus> change)
    {
        lock (_gate)
        {
            _current = change(_current);
            bus.Publish(Topics.Status, _current.ToMessage());
            Changed?.Invoke(_current);
        }
    }

    /// <summary>Publishes only if a check-in has become due, as nothing else of a sitting is in the status.</summary>
    public void Follow(Sitting sitting)
    {
        lock (_gate)
        {
            var wasDue = _current.IsCheckInDue;
            _current = _current with { SittingId = sitting.Id };
            if (_current.IsCheckInDue != wasDue)
            {
                bus.Publish(Topics.Status, _current.ToMessage());
            }
        }
    }
}
