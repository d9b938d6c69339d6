using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Devices.Lights;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Outputs.Rules;

/// <summary>
/// Drives <c>[pins]</c> and the rules. Each is off without what it asks about, on a pause and after a stop.
/// </summary>
internal sealed class RuleRunner(
    Live<OutputSettings> settings,
    OutputContext context,
    StateFeed states,
    StatusFeed status,
    ILogger<RuleRunner> log
) : StateConsumer("rules", states, context.Health, startsIdle: true), IOutputGroup
{
    public const string PinsName = "pins";

    private readonly Lock _gate = new();
    private RunningRule[] _rules = [];
    private EmotionPin[] _pinEntries = [];
    private RetriedOutput<ulong>? _pins;
    private IReadOnlyList<string> _labels = [];
    private string? _steadyEmotion;
    private (string Name, bool IsOn)? _tryout;

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        Open(settings.Value);
        status.Changed += ReleaseIfPaused;
        return base.StartAsync(cancellationToken);
    }

    public override Task StopAsync(CancellationToken cancellationToken)
    {
        KeepOnly(new RuleSettings(Pins: [], Rules: []));
        return base.StopAsync(cancellationToken);
    }

    public void Close(OutputSettings next, bool leavesBroker)
    {
        var rules = next.Rules.Rules.Where(rule => !leavesBroker || rule.Topic is null);
        KeepOnly(next.Rules with { Rules = [.. rules] });
    }

    public void Open(OutputSettings next)
    {
        lock (_gate)
        {
            var kept = _rules.ToList();
            _rules = [.. next.Rules.Rules.Select(configured => TakeOver(kept, configured) ?? Open(configured))];
            if (_pins is null && next.Rules.Pins.Count > 0)
            {
                _pinEntries = [.. next.Rules.Pins];
                int[] pins = [.. _pinEntries.Select(entry => entry.Pin)];
                _pins = new RetriedOutput<ulong>(PinsName, context, board => new PinGroup(
                    board,
                    pins,
                    isActiveLow: false
                ));
            }

            if (_rules.Length > 0 || _pins is not null)
            {
                TakeStates();
            }
        }
    }

    /// <summary>One rule or pin is on or off, whatever the emotion, until <see cref="EndTryout"/>.</summary>
    public void TryOut(string name, bool isOn) => SetTryout((name, isOn));

    public void EndTryout() => SetTryout(null);

    protected override void OnState(in LiveState live)
    {
        lock (_gate)
        {
            // A state from just before the pause may still have been in the queue.
            var state = status.Current.IsPaused
                ? live.State with
                {
                    Emotion = null,
                    SteadyEmotion = null,
                    Figures = default,
                }
                : live.State;
            foreach (var rule in _rules)
            {
                rule.Tracker.Step(state);
            }

            _steadyEmotion = state.SteadyEmotion;
            Show();
            NoteUnreachableEmotions(state);
        }
    }

    /// <summary>Rules that share a topic undo each other's messages, so they are kept or closed together.</summary>
    private static IEnumerable<string> Company(ConfiguredRule rule, IEnumerable<ConfiguredRule> all) =>
        all.Where(other => rule.Topic is null ? other.Signature == rule.Signature : other.Topic == rule.Topic)
            .Select(other => other.Signature);

    private static RunningRule? TakeOver(List<RunningRule> kept, ConfiguredRule configured)
    {
        if (kept.Find(rule => rule.Configured.Signature == configured.Signature) is not { } running)
        {
            return null;
        }

        kept.Remove(running);
        return running with { Configured = configured };
    }

    private RunningRule Open(ConfiguredRule configured) =>
        new(configured, new RuleTracker(configured.Rule), [.. configured.Outputs.Select(open => open(context))]);

    private void KeepOnly(RuleSettings kept)
    {
        lock (_gate)
        {
            if (!kept.Pins.SequenceEqual(_pinEntries))
            {
                _pins?.Dispose();
                _pins = null;
                _pinEntries = [];
            }

            var running = _rules.Select(rule => rule.Configured).ToList();
            var staying = _rules.ToLookup(rule =>
                Company(rule.Configured, running).SequenceEqual(Company(rule.Configured, kept.Rules))
            );
            foreach (var output in staying[false].SelectMany(rule => rule.Outputs))
            {
                output.Dispose();
            }

            _rules = [.. staying[true]];
        }
    }

    private void SetTryout((string Name, bool IsOn)? tryout)
    {
        lock (_gate)
        {
            _tryout = status.Current.IsPaused ? null : tryout;
            Show();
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
            foreach (var rule in _rules)
            {
                rule.Tracker.Release();
            }

            _steadyEmotion = null;
            _tryout = null;
            Show();
        }
    }

    private void Show()
    {
        _pins?.Show(PinMask());

        // Off before on: two rules may share a topic, and the one that takes over must have the last word.
        ShowRulesThatAre(isOn: false);
        ShowRulesThatAre(isOn: true);
    }

    private bool IsOn(string name, bool byItself) =>
        _tryout is { } tryout && tryout.Name == name ? tryout.IsOn : byItself;

    /// <summary>A bit for each entry of <c>[pins]</c>, the first one lowest.</summary>
    private ulong PinMask()
    {
        var mask = 0UL;
        for (var index = 0; index < _pinEntries.Length; index++)
        {
            var entry = _pinEntries[index];
            if (IsOn(entry.Name, byItself: entry.Emotion == _steadyEmotion))
            {
                mask |= 1UL << index;
            }
        }

        return mask;
    }

    private void ShowRulesThatAre(bool isOn)
    {
        foreach (var (configured, tracker, outputs) in _rules)
        {
            if (IsOn(configured.Name, byItself: tracker.IsOn) != isOn)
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

        var ofPins = _pinEntries.Select(entry => entry.Emotion);
        var ofRules = _rules.SelectMany(rule => rule.Configured.Rule.Emotions);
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

    private sealed record RunningRule(ConfiguredRule Configured, RuleTracker Tracker, IOutput<bool>[] Outputs);
}
