using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Daemon.HomeAssistant;

/// <summary>
/// Slows the states down to a budget of database rows, whatever the signal does. Each second earns credit and each change spends it:
/// the emotion first, and numbers from what is left. The loss of an emotion or of the headset never waits.
/// </summary>
internal sealed class SummaryFeed(HomeAssistantSettings settings)
{
    private const double MostCredit = 80;

    /// <summary>Numbers leave this much, so that the next few changes of emotion need not wait.</summary>
    private const double Reserve = 30;
    private const int WornAfterSeconds = 3;
    private const int UnwornAfterSeconds = 10;

    private readonly RoundedMean _valence = new(10);
    private readonly RoundedMean _arousal = new(10);
    private readonly RoundedMean _confidence = new(5);
    private readonly RoundedMean _quality = new(5);
    private readonly RoundedMean _battery = new(5);
    private double _credit = MostCredit;
    private int _secondsSinceNumbers;
    private bool _isWorn;
    private int _contrarySeconds;

    public Summary Current { get; private set; } = new() { Reason = Reason.NoHeadset, IsWorn = false };

    /// <summary>Takes one second's state; true when <see cref="Current"/> has changed.</summary>
    public bool Add(in EmotionState state, bool hasHeadset, int? batteryPercent)
    {
        _credit = Math.Min(MostCredit, _credit + (settings.RowsPerDay / TimeSpan.FromDays(1).TotalSeconds));
        _secondsSinceNumbers++;
        _valence.Add(state.Valence);
        _arousal.Add(state.Arousal);
        _confidence.Add(state.Confidence);
        _quality.Add(state.Quality);
        _battery.Add(hasHeadset ? batteryPercent / 100.0 : null);
        TrackWearing(state, hasHeadset);

        var before = Current;
        var whole = Describe(state, hasHeadset);

        // An emotion that a new model does not know is no longer one of the sensor's options.
        var isLoss =
            (before.HasHeadset && !hasHeadset)
            || (
                before.Emotion is not null
                && (
                    whole.Emotion is null || (whole.Emotion != before.Emotion && !state.Labels.Contains(before.Emotion))
                )
            );
        var isGain = (before.Emotion is null && whole.Emotion is not null) || (!before.HasHeadset && hasHeadset);
        var (rows, areNumbersDue) = (whole.RowsSince(before), _secondsSinceNumbers >= settings.IntervalSeconds);
        if (isLoss || (isGain && _credit >= rows) || (areNumbersDue && _credit >= Reserve + rows))
        {
            _secondsSinceNumbers = 0;
            foreach (var mean in (ReadOnlySpan<RoundedMean>)[_valence, _arousal, _confidence, _quality, _battery])
            {
                mean.Restart();
            }

            return Take(whole);
        }

        var words = before with
        {
            Emotion = whole.Emotion,
            Reason = whole.Reason,
            IsWorn = whole.IsWorn,
            Trust = whole.Trust,
        };
        return !isGain && _credit >= words.RowsSince(before) && Take(words);
    }

    private bool Take(in Summary next)
    {
        var rows = next.RowsSince(Current);
        (_credit, Current) = (_credit - rows, next);
        return rows > 0;
    }

    private Summary Describe(in EmotionState state, bool hasHeadset)
    {
        var plain = new Summary
        {
            HasHeadset = hasHeadset,

            // An emotion that is not steady yet is still the end of whatever kept it away.
            Reason = state.Reason ?? (Current.Reason is Reason.PoorSignal ? Reason.PoorSignal : Reason.WarmingUp),
            Quality = _quality.After(Current.Quality),
            Battery = _battery.After(Current.Battery),
            IsWorn = state.Reason == Reason.Paused ? null : _isWorn,
            Trust = state.Trust,
        };
        return state.SteadyEmotion is null
            ? plain
            : plain with
            {
                Emotion = state.SteadyEmotion,
                Reason = null,
                Valence = _valence.After(Current.Valence),
                Arousal = _arousal.After(Current.Arousal),
                Happiness = state.Happiness,
                Confidence = _confidence.After(Current.Confidence),
            };
    }

    private void TrackWearing(in EmotionState state, bool hasHeadset)
    {
        _contrarySeconds = state.IsUsable == _isWorn || state.Reason == Reason.Paused ? 0 : _contrarySeconds + 1;
        if (!hasHeadset || _contrarySeconds >= (_isWorn ? UnwornAfterSeconds : WornAfterSeconds))
        {
            (_isWorn, _contrarySeconds) = (hasHeadset && state.IsUsable, 0);
        }
    }
}
