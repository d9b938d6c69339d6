using System.Text;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;

namespace EdgeEmo.Daemon.Outputs.LeftOn;

/// <summary>What switches a lamp, or the device of a rule, off.</summary>
internal sealed record OffMessage(string Topic, string Payload, bool Retain);

/// <summary>
/// Whatever is switched on over MQTT is owed its "off". The debt is on the disk before the "on" leaves, and it ends
/// only when the broker has passed the "off" on. So it outlasts an outage, a crash and a change of the configuration.
/// </summary>
internal sealed class OffMessages : IDisposable
{
    private const string Part = "left_on";

    private static readonly TimeSpan RepeatAfter = TimeSpan.FromSeconds(10);

    /// <summary>A paid debt leaves the file no sooner, so that a restless rule does not wear the card out.</summary>
    private static readonly TimeSpan TidyAfter = TimeSpan.FromMinutes(1);

    /// <summary>The embedded broker's clients lost it with the last run, and come back one by one.</summary>
    private static readonly TimeSpan ClientsReturnWithin = TimeSpan.FromMinutes(2);

    private readonly Lock _gate = new();
    private readonly MessageBus _bus;
    private readonly TimeProvider _clock;
    private readonly LeftOnFile<OffMessage[]> _file;
    private readonly ITimer _timer;
    private readonly long _startTimestamp;
    private readonly HashSet<OffMessage> _on = [];

    /// <summary>Each has a ticket, so that the receipt for an earlier "off" does not settle a later one.</summary>
    private readonly Dictionary<OffMessage, long> _due = [];
    private readonly HashSet<OffMessage> _fromLastRun;
    private HashSet<OffMessage> _stored;
    private long _lastTicket;
    private long _storedTimestamp;
    private bool _isDisposed;

    public OffMessages(DeviceSettings device, MessageBus bus, HealthTracker health, TimeProvider clock)
    {
        _bus = bus;
        _clock = clock;
        _startTimestamp = _storedTimestamp = clock.GetTimestamp();
        _timer = clock.CreateIdleTimer(OnTimer);
        var path = Path.Combine(device.StateDir, "left-on-mqtt.json");
        _file = new(path, LeftOnJson.Default.OffMessageArray, problem => health.Set(Part, problem));
        _stored = [.. (_file.Read() ?? []).Where(off => off is not null && TopicName.IsValid(off.Topic))];
        _fromLastRun = [.. _stored];
        foreach (var off in _stored)
        {
            _due[off] = ++_lastTicket;
        }

        bus.Recovered += RepeatDue;
        bus.ClientSubscribed += OnClientSubscribed;
    }

    private IEnumerable<OffMessage> Owed => _on.Concat(_due.Keys);

    public bool IsOwed(string topic)
    {
        lock (_gate)
        {
            return Owed.Any(off => off.Topic == topic);
        }
    }

    /// <summary>Whether an "off" was sent that the broker has not passed on.</summary>
    public bool IsDue(string topic)
    {
        lock (_gate)
        {
            return _due.Keys.Any(off => off.Topic == topic);
        }
    }

    /// <summary>For a topic at which nothing can have gone on.</summary>
    public void Forgive(string topic)
    {
        lock (_gate)
        {
            foreach (var off in _due.Keys.Where(off => off.Topic == topic).ToList())
            {
                Settle(off, _due[off]);
            }
        }
    }

    /// <summary>Call it before sending the "on".</summary>
    public void Owe(OffMessage off)
    {
        lock (_gate)
        {
            _on.Add(off);
            _due.Remove(off);
            _fromLastRun.Remove(off);
            _bus.AwaitsReceipt = _due.Count > 0;
            if (!_stored.Contains(off))
            {
                Store();
            }
        }
    }

    public void Send(OffMessage off)
    {
        lock (_gate)
        {
            _on.Remove(off);
            var ticket = ++_lastTicket;
            _due[off] = ticket;
            Publish(off, ticket);
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            _timer.Dispose();
            if (!_stored.SetEquals(Owed))
            {
                Store();
            }
        }
    }

    private void Publish(OffMessage off, long ticket)
    {
        if (_isDisposed)
        {
            return;
        }

        _bus.AwaitsReceipt = true;
        _timer.FireAfter(RepeatAfter);
        var delivery = off.Retain ? Delivery.Retained : Delivery.Event;
        _bus.PublishTo(off.Topic, Encoding.UTF8.GetBytes(off.Payload), delivery, () => Settle(off, ticket));
    }

    private void Settle(OffMessage off, long ticket)
    {
        lock (_gate)
        {
            if (_due.GetValueOrDefault(off) == ticket)
            {
                _due.Remove(off);
                _bus.AwaitsReceipt = _due.Count > 0;
            }
        }
    }

    /// <summary>An old "off" waits while something else is on at its topic, which it would undo.</summary>
    private bool MayRepeat(OffMessage off) => !_on.Any(other => other.Topic == off.Topic);

    private void RepeatDue()
    {
        lock (_gate)
        {
            foreach (var (off, ticket) in _due.Where(entry => MayRepeat(entry.Key)).OrderBy(entry => entry.Value))
            {
                Publish(off, ticket);
            }
        }
    }

    private void OnClientSubscribed(Func<string, bool> hears)
    {
        lock (_gate)
        {
            if (_clock.GetElapsedTime(_startTimestamp) > ClientsReturnWithin)
            {
                _fromLastRun.Clear();
            }

            var missed = _fromLastRun.Union(_due.Keys).Where(off => hears(off.Topic) && MayRepeat(off)).ToList();
            foreach (var off in missed)
            {
                Send(off);
            }
        }
    }

    private void OnTimer()
    {
        lock (_gate)
        {
            RepeatDue();
            if (_isDisposed || _stored.SetEquals(Owed))
            {
                return;
            }

            if (_clock.GetElapsedTime(_storedTimestamp) >= TidyAfter)
            {
                Store();
            }

            _timer.FireAfter(RepeatAfter);
        }
    }

    private void Store()
    {
        OffMessage[] owed = [.. Owed];
        _storedTimestamp = _clock.GetTimestamp();
        if (_file.TryWrite(owed.Length > 0 ? owed : null))
        {
            _stored = [.. owed];
        }
    }
}
