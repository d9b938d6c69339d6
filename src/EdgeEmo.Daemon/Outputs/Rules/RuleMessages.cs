using System.Text;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Outputs.LeftOn;
using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Daemon.Outputs.Rules;

/// <summary>
/// Publishes when a rule goes on, and when it goes off. A late "on" could only be stale, so that is never repeated.
/// </summary>
internal sealed class RuleMessages : IOutput<bool>
{
    private readonly OutputContext _context;
    private readonly string _topic;
    private readonly byte[] _onPayload;
    private readonly Delivery _delivery;

    /// <summary>Null for a rule that says nothing when it goes off.</summary>
    private readonly OffMessage? _off;
    private bool _isOn;

    public RuleMessages(OutputContext context, string topic, string onPayload, string? offPayload, bool retains)
    {
        _context = context;
        _topic = topic;
        _onPayload = Encoding.UTF8.GetBytes(onPayload);
        _delivery = retains ? Delivery.Retained : Delivery.Event;
        if (offPayload is not null || retains)
        {
            // An empty retained message clears the topic.
            _off = new OffMessage(topic, offPayload ?? "", retains);
        }

        if (retains)
        {
            // A retained topic holds the rule's state from the start.
            context.Offs.Send(_off!);
        }
    }

    public void Show(bool value)
    {
        if (value == _isOn)
        {
            return;
        }

        _isOn = value;
        if (value)
        {
            SwitchOn();
        }
        else if (_off is not null)
        {
            _context.Offs.Send(_off);
        }
    }

    public void Dispose()
    {
        Show(false);
        _context.Bus.Forget(_topic);
    }

    private void SwitchOn()
    {
        if (_off is not null)
        {
            _context.Offs.Owe(_off);
        }

        _context.Bus.PublishTo(_topic, _onPayload, _delivery);
    }
}
