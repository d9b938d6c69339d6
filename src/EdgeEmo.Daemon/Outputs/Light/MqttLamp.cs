using System.Text;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Outputs.LeftOn;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>
/// Sends a lamp the newest colour, no more often than it can take, but an "off" at once.
/// A lamp that is not in use is left to its owner.
/// </summary>
internal sealed class MqttLamp : TimedIndicator
{
    /// <summary>A smaller change of a channel is not worth a command.</summary>
    private const int LeastChange = 8;

    private static readonly TimeSpan NoticeLength = TimeSpan.FromSeconds(6);

    private readonly OutputContext _context;
    private readonly OffMessage _off;
    private readonly MessageBus.Listener _availability;
    private volatile LampSettings _settings;
    private Rgb _sent;
    private TimeSpan? _sentAt;
    private volatile bool _mayHaveMissedColor;
    private volatile bool _mayHaveMissedOff;

    /// <summary>A lamp that was never lit, by this run or by one that was killed, has missed nothing.</summary>
    private bool _wasLit;

    public MqttLamp(LampSettings settings, OutputContext context)
        : base(context.Clock)
    {
        _settings = settings;
        _context = context;
        var topic = settings.CommandTopic;
        _off = new OffMessage(topic, Encoding.UTF8.GetString(CommandFor(default)), Retain: false);
        _wasLit = context.Offs.IsOwed(topic);
        context.Bus.Recovered += RepeatColor;
        context.Bus.ClientSubscribed += OnClientSubscribed;
        _availability = context.Bus.Listen(settings.Topic + settings.Protocol.AvailabilitySuffix, OnAvailability);
    }

    public string Name => _settings.Name;

    /// <summary>Whether these are settings of this very lamp, which it can take without going off.</summary>
    public bool CanTake(LampSettings other) => (other.Name, other.CommandTopic) == (Name, _off.Topic);

    public void Take(LampSettings other)
    {
        if (other != _settings)
        {
            _settings = other;
            RepeatColor();
        }
    }

    protected override bool CanTell(Pattern notice) => notice.Still is not null;

    protected override TimeSpan? Render(TimeSpan now)
    {
        var noticeLeft = NoticeLeft(now);
        var pattern = noticeLeft is null ? Scene.Pattern : Notice!;
        var color = pattern.Still ?? Scene.Color;
        if (color.Peak == 0)
        {
            SwitchOff();
            return noticeLeft;
        }

        if (!_mayHaveMissedColor && !IsWorthSending(color))
        {
            return noticeLeft;
        }

        if (pattern != Patterns.Tryout && _sentAt is { } sentAt && now < sentAt + _settings.Interval)
        {
            return Sooner(sentAt + _settings.Interval - now, noticeLeft);
        }

        _sentAt = now;
        Light(color);
        return noticeLeft;
    }

    protected override void SwitchOff()
    {
        var needsOff = _sent.Peak > 0 || (_wasLit && _mayHaveMissedOff);
        _mayHaveMissedOff = false;
        _sent = default;
        if (needsOff)
        {
            _context.Offs.Send(_off);
        }
    }

    protected override void OnDisposed()
    {
        _context.Bus.Recovered -= RepeatColor;
        _context.Bus.ClientSubscribed -= OnClientSubscribed;
        _context.Bus.StopListening(_availability);
        _context.Health.Clear(Name);
    }

    /// <summary>Null when no notice is showing. None shows during a pause.</summary>
    private TimeSpan? NoticeLeft(TimeSpan now)
    {
        var left = NoticeBegan + NoticeLength - now;
        return Notice is not null && left > TimeSpan.Zero && Scene.Pattern != Patterns.Paused ? left : null;
    }

    private bool IsWorthSending(Rgb color) => _sent.Peak == 0 || color.DistanceTo(_sent) >= LeastChange;

    private void Light(Rgb color)
    {
        _sent = color;
        _wasLit = true;
        _mayHaveMissedColor = false;
        _context.Offs.Owe(_off);
        _context.Bus.PublishTo(_off.Topic, CommandFor(color), Delivery.Fresh);
    }

    private byte[] CommandFor(Rgb color) =>
        _settings.Protocol.Command(color, _settings.Brightness, _settings.Fade.TotalSeconds);

    private void RepeatColor()
    {
        _mayHaveMissedColor = true;
        Refresh();
    }

    private void OnClientSubscribed(Func<string, bool> hears)
    {
        if (hears(_off.Topic))
        {
            RepeatColor();
        }
    }

    private void OnAvailability(ReadOnlyMemory<byte> payload, bool isRetained)
    {
        if (payload.Span.IndexOf("offline"u8) >= 0)
        {
            _context.Health.Report(
                _settings.Name,
                $"The lamp at {_settings.Topic} is offline. It gets its colour when it returns."
            );
        }
        else if (_context.Health.Problems.ContainsKey(_settings.Name))
        {
            _context.Health.Clear(_settings.Name);
            _mayHaveMissedOff = true;
            RepeatColor();
        }
    }
}
