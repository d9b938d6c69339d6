using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Devices.Lights;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Outputs.Rules;

/// <summary>Drives <c>[pins]</c> and the rules. Everything is off while there is no emotion, on a pause and after a stop.</summary>
internal sealed class RuleRunner(
    RuleSettings settings,
    OutputContext context,
    StateFeed states,
    StatusFeed status,
    ILogger<RuleRunner> log
) : StateConsumer("rules", states, context.Health)
{
    private readonly Lock _gate = new();
    private (RuleTracker Tracker, IOutput<bool>[] Outputs)[] _rules = [];
    private RetriedOutput<ulong>? _pins;
    private IReadOnlyList<string> _labels = [];

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        _rules =
        [
            .. settings.Rules.Select(rule =>
                (new RuleTracker(rule.Rule), rule.Outputs.Select(open => open(context)).ToArray())
            ),
        ];
        _pins =
            settings.Pins.Count == 0
                ? null
                : new RetriedOutput<ulong>("pins", context, () =>
                    new PinGroup(context.Board, [.. settings.Pins.Select(entry => entry.Pin)], isActiveLow: false)
                );
        status.Changed += ReleaseIfPaused;
        return base.StartAsync(cancellationToken);
    }

    public override Task StopAsync(CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            _pins?.Dispose();
            foreach (var output in _rules.SelectMany(rule => rule.Outputs))
            {
                output.Dispose();
            }

            (_pins, _rules) = (null, []);
        }

        return base.StopAsync(cancellationToken);
    }

    protected override void OnState(in LiveState live)
    {
        lock (_gate)
        {
            // A state from just before the pause may still have been in the queue.
            var state = status.Current.IsPaused ? live.State with { Emotion = null, SteadyEmotion = null } : live.State;
            foreach (var (tracker, _) in _rules)
            {
                tracker.Step(state);
            }

            Show(state.SteadyEmotion);
            NoteUnreachableEmotions(state);
        }
    }

    private void ReleaseIfPaused(DaemonStatus current)
    {
        if (!current.IsPaused)
        {
            return;
        }

        lock (_gate)
        {
            foreach (var (tracker, _) in _rules)
            {
                tracker.Release();
            }

            Show(steadyEmotion: null);
        }
    }

    private void Show(string? steadyEmotion)
    {
        var mask = 0UL;
        for (var i = 0; i < settings.Pins.Count; i++)
        {
            mask |= settings.Pins[i].Emotion == steadyEmotion ? 1UL << i : 0;
        }

        _pins?.Show(mask);

        // Off before on: two rules may share a topic, and the one that takes over must have the last word.
        foreach (var isOn in (ReadOnlySpan<bool>)[false, true])
        {
            foreach (var (tracker, outputs) in _rules)
            {
                foreach (var output in tracker.IsOn == isOn ? outputs : [])
                {
                    output.Show(isOn);
                }
            }
        }
    }

    private void NoteUnreachableEmotions(in EmotionState state)
    {
        if (state.Emotion is null || ReferenceEquals(state.Labels, _labels))
        {
            return;
        }

        var named = settings
            .Pins.Select(entry => entry.Emotion)
            .Concat(settings.Rules.SelectMany(rule => rule.Rule.Emotions));
        if (
            !state.Labels.SequenceEqual(_labels)
            && string.Join(", ", named.Except(state.Labels)) is { Length: > 0 } unreachable
        )
        {
            log.LogWarning(
                "Pins or rules wait for {Unreachable}, but the model in use gives only {Labels}.",
                unreachable,
                string.Join(", ", state.Labels)
            );
        }

        _labels = state.Labels;
    }
}
