using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <param name="Name">Its name in <c>health</c>.</param>
/// <param name="Topic">The lamp's own, without the protocol's suffix.</param>
/// <param name="Interval">The least time between two commands.</param>
internal sealed record LampSettings(
    string Name,
    LampProtocol Protocol,
    string Topic,
    TimeSpan Interval,
    double Brightness,
    TimeSpan Fade
);

/// <summary>Sends a lamp the newest colour, no more often than it can take. A lamp that is not in use is left to its owner.</summary>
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
        (_settings, _context) = (settings, context);
        context.Bus.Connected += Repeat;
        context.Bus.Listen(settings.Topic + settings.Protocol.AvailabilitySuffix, OnAvailability);
    }

    protected override bool CanTell(Pattern notice) => notice.Still is not null;

    protected override TimeSpan? Render(TimeSpan now)
    {
        TimeSpan? noticeLeft =
            Notice is not null && now - NoticeBegan < NoticeLength ? NoticeBegan + NoticeLength - now : null;
        var color = (noticeLeft is null ? Scene.Pattern.Still : Notice!.Still) ?? Scene.Color;
        _mayHaveMissed &= _sentAt is not null;
        if (color.DistanceTo(_sent) < LeastChange && (color.Peak == 0) == (_sent.Peak == 0) && !_mayHaveMissed)
        {
            return noticeLeft;
        }

        if (now < _sentAt + _settings.Interval)
        {
            return _sentAt + _settings.Interval - now;
        }

        (_sentAt, _mayHaveMissed) = (now, false);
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

    private void Send(Rgb color, Delivery delivery)
    {
        _sent = color;
        var command = _settings.Protocol.Command(color, _settings.Brightness, _settings.Fade.TotalSeconds);
        _context.Bus.PublishTo(
            _settings.Topic + _settings.Protocol.CommandSuffix,
            System.Text.Encoding.UTF8.GetBytes(command.ToJsonString()),
            delivery
        );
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
