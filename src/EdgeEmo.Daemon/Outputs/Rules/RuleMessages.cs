using System.Text;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Daemon.Outputs.Rules;

/// <summary>Publishes when a rule goes on, and when it goes off.</summary>
internal sealed class RuleMessages : IOutput<bool>
{
    private readonly Lock _gate = new();
    private readonly MessageBus _bus;
    private readonly string _topic;
    private readonly string _onPayload;
    private readonly string? _offPayload;
    private readonly bool _retains;
    private bool _isOn;
    private bool _wentOffSinceConnecting;

    public RuleMessages(MessageBus bus, string topic, string onPayload, string? offPayload, bool retains)
    {
        _bus = bus;
        _topic = topic;
        _onPayload = onPayload;
        _offPayload = offPayload;
        _retains = retains;
        bus.Connected += RepeatOff;
        if (retains)
        {
            // A run that was killed may have left its "on" with the broker.
            Publish(offPayload);
        }
    }

    public void Show(bool value)
    {
        lock (_gate)
        {
            if (value != _isOn)
            {
                _isOn = value;
                _wentOffSinceConnecting = !value;
                Publish(value ? _onPayload : _offPayload);
            }
        }
    }

    public void Dispose()
    {
        _bus.Connected -= RepeatOff;
        Show(false);
    }

    /// <summary>
    /// An "off" lost in an outage would leave a fan running. A late "on" could only be stale, so that is never
    /// repeated.
    /// </summary>
    private void RepeatOff()
    {
        lock (_gate)
        {
            if (_wentOffSinceConnecting)
            {
                _wentOffSinceConnecting = false;
                Publish(_offPayload);
            }
        }
    }

    private void Publish(string? payload)
    {
        // An empty retained message clears the topic.
        if (payload is not null || _retains)
        {
            _bus.PublishTo(
                _topic,
                Encoding.UTF8.GetBytes(payload ?? ""),
                _retains ? Delivery.Retained : Delivery.Event
            );
        }
    }
}
