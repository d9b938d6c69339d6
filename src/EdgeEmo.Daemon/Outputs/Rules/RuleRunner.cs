using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Devices.Lights;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Outputs.Rules;

/// <summary>
/// Drives <c>[pins]</c> and the rules. Everything is off while there is no emotion, on a pause and after a stop.
/// </summary>
internal sealed class RuleRunner(
    RuleSettings settings,
    OutputContext context,
    StateFeed states,
    StatusFeed status,
    ILogger<RuleRunner> log
) : StateConsumer("rules", states, context.Health)
{
    private readonly Lock _gate = new();
    private RunningRule[] _rules = [];
    private RetriedOutput<ulong>? _pins;
    private IReadOnlyList<string> _labels = [];

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        var rules = new List<RunningRule>();
        foreach (var configured in settings.Rules)
        {
            rules.Add(Open(configured));
        }

        _rules = [.. rules];
        if (settings.Pins.Count > 0)
        {
            int[] pins = [.. settings.Pins.Select(entry => entry.Pin)];
            _pins = new RetriedOutput<ulong>("pins", context, board => new PinGroup(board, pins, isActiveLow: false));
        }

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

            _pins = null;
            _rules = [];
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

    private RunningRule Open(ConfiguredRule configured)
    {
        var outputs = new List<IOutput<bool>>();
        foreach (var open in configured.Outputs)
        {
            outputs.Add(open(context));
        }

        return new RunningRule(new RuleTracker(configured.Rule), [.. outputs]);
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
        _pins?.Show(PinMaskOf(steadyEmotion));

        // Off before on: two rules may share a topic, and the one that takes over must have the last word.
        ShowRulesThatAre(isOn: false);
        ShowRulesThatAre(isOn: true);
    }

    /// <summary>A bit for each entry of <c>[pins]</c>, the first one lowest.</summary>
    private ulong PinMaskOf(string? emotion)
    {
        var mask = 0UL;
        for (var index = 0; index < settings.Pins.Count; index++)
        {
            if (settings.Pins[index].Emotion == emotion)
            {
                mask |= 1UL << index;
            }
        }

        return mask;
    }

    private void ShowRulesThatAre(bool isOn)
    {
        foreach (var (tracker, outputs) in _rules)
        {
            if (tracker.IsOn != isOn)
            {
                continue;
            }

            foreach (var output in outputs)
            {
                output.Show(isOn);
            }
        }
    }

    private void NoteUnreachableEmotions(in EmotionState state)
    {
        if (state.Emotion is null || ReferenceEquals(state.Labels, _labels))
        {
            return;
        }

        var ofPins = settings.Pins.Select(entry => entry.Emotion);
        var ofRules = settings.Rules.SelectMany(configured => configured.Rule.Emotions);
        var unreachable = ofPins.Concat(ofRules).Except(state.Labels).ToList();
        if (unreachable.Count > 0 && !state.Labels.SequenceEqual(_labels))
        {
            log.LogWarning(
                "Pins or rules wait for {Unreachable}, but the model in use gives only {Labels}.",
                string.Join(", ", unreachable),
                string.Join(", ", state.Labels)
            );
        }

        _labels = state.Labels;
    }

    private sealed record RunningRule(RuleTracker Tracker, IOutput<bool>[] Outputs);
}
