using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Daemon.HomeAssistant;

/// <summary>
/// The <c>summary</c> topic. It also keeps the discovery in step, so that no emotion or profile is sent before it is
/// an option.
/// </summary>
internal sealed class SummaryPublisher(
    HomeAssistantSettings settings,
    Discovery discovery,
    StateFeed states,
    HeadsetFeed headset,
    StatusFeed status,
    Live<Palette> palette,
    MessageBus bus,
    HealthTracker health
) : StateConsumer("home_assistant", states, health)
{
    public const int HeartbeatSeconds = 30;

    /// <summary>
    /// Home Assistant subscribes a moment after a discovery, and would miss a summary sent only with it.
    /// </summary>
    private const int EchoSeconds = 3;

    private readonly SummaryFeed _feed = new(settings);
    private Wearer? _wearer;
    private int _secondsUntilRepeat;

    protected override void OnState(in LiveState live)
    {
        var labels = live.State.Labels;
        var current = status.Current;
        var hasNewSummary = _feed.Add(live.State, live.HasEeg, headset.Latest.BatteryPercent);
        var wasAnnounced = discovery.Refresh(labels, current);

        _secondsUntilRepeat--;
        var isRepeatDue = _secondsUntilRepeat <= 0;
        if (wasAnnounced || isRepeatDue)
        {
            _secondsUntilRepeat = wasAnnounced ? EchoSeconds : HeartbeatSeconds;
        }

        if (hasNewSummary || current.Wearer != _wearer || wasAnnounced || isRepeatDue)
        {
            _wearer = current.Wearer;
            Rgb? color = _feed.Current.Emotion is { } emotion ? palette.Value.ColorOf(emotion, labels) : null;
            bus.Publish(Topics.Summary, _feed.ToMessage(color, current.Profile) with { Wearer = _wearer.Name });
        }
    }
}
