using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Pipeline;

namespace EdgeEmo.Daemon.Publishers;

/// <summary>The <c>state</c>, <c>signals</c> and <c>emotion</c> topics.</summary>
internal sealed class StatePublisher : StateConsumer
{
    private const int RepeatEveryStates = 30;

    private readonly MessageBus _bus;
    private readonly StateJson _json;
    private volatile string? _lastEmotion;
    private int _statesSinceEmotion;

    public StatePublisher(
        StateFeed states,
        MessageBus bus,
        IEegSource source,
        Live<Palette> palette,
        HealthTracker health
    )
        : base("state", states, health)
    {
        _bus = bus;
        _json = new StateJson(source.Kind, palette.Value);
        palette.Replaced += colors => _json.Palette = colors;

        // The label may have changed during an outage.
        bus.Connected += () => _lastEmotion = null;
    }

    public override void Dispose()
    {
        _json.Dispose();
        base.Dispose();
    }

    protected override void OnState(in LiveState live)
    {
        if (live is { HasEeg: true, TouchesPause: false })
        {
            _bus.Publish(Topics.Signals, SignalsMessage.Of(live.State));
        }

        _bus.Publish(Topics.State.Name, _json.Write(live).ToArray(), Topics.State.Delivery);

        var emotion = live.State.SteadyEmotion ?? "unknown";
        _statesSinceEmotion++;
        if (emotion != _lastEmotion || _statesSinceEmotion >= RepeatEveryStates)
        {
            _lastEmotion = emotion;
            _statesSinceEmotion = 0;
            _bus.PublishText(Topics.Emotion, emotion, Delivery.Fresh);
        }
    }
}
