using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>
/// Sends a lamp the newest colour, no more often than it can take. A lamp that is not in use is left to its owner.
/// </summary>
internal sealed class MqttLamp : TimedIndicator
{
    /// <summary>A smaller change of a channel is not worth a command.</summary>
    private const int LeastChange = 8;

    private static readonly TimeSpan NoticeLength = TimeSpan.FromSeconds(6);

    private readonly LampSettings _settings;
    private readonly OutputContext _context;
    private Rgb _sent;
    private TimeSpan? _sentAt;
    private volatile bool _mayHaveMissed;

    public MqttLamp(LampSettings settings, OutputContext context)
        : base(context.Clock)
    {
        _settings = settings;
        _context = context;
        context.Bus.Connected += Repeat;
        context.Bus.Listen(settings.Topic + settings.Protocol.AvailabilitySuffix, OnAvailability);
    }

    protected override bool CanTell(Pattern notice) => notice.Still is not null;

    protected override TimeSpan? Render(TimeSpan now)
    {
        var noticeLeft = NoticeLeft(now);
        var pattern = noticeLeft is null ? Scene.Pattern : Notice!;
        var color = pattern.Still ?? Scene.Color;

        // A lamp that was never sent anything has missed nothing.
        if (_sentAt is null)
        {
            _mayHaveMissed = false;
        }

        if (!_mayHaveMissed && !IsWorthSending(color))
        {
            return noticeLeft;
        }

        if (_sentAt is { } sentAt && now < sentAt + _settings.Interval)
        {
            return sentAt + _settings.Interval - now;
        }

        _sentAt = now;
        _mayHaveMissed = false;
        Send(color, Delivery.Fresh);
        return noticeLeft;
    }

    protected override void SwitchOff()
    {
        if (_sent.Peak > 0)
        {
            Send(default, Delivery.Event);
        }
    }

    /// <summary>Null when no notice is showing.</summary>
    private TimeSpan? NoticeLeft(TimeSpan now)
    {
        var left = NoticeBegan + NoticeLength - now;
        return Notice is not null && left > TimeSpan.Zero ? left : null;
    }

    private bool IsWorthSending(Rgb color)
    {
        var switchesOnOrOff = (color.Peak == 0) != (_sent.Peak == 0);
        return switchesOnOrOff || color.DistanceTo(_sent) >= LeastChange;
    }

    private void Send(Rgb color, Delivery delivery)
    {
        _sent = color;
        var command = _settings.Protocol.Command(color, _settings.Brightness, _settings.Fade.TotalSeconds);
        _context.Bus.PublishTo(_settings.Topic + _settings.Protocol.CommandSuffix, command, delivery);
    }

    private void Repeat()
    {
        _mayHaveMissed = true;
        Refresh();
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
            Repeat();
        }
    }
}
