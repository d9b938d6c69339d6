using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Figures;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Pipeline;

namespace EdgeEmo.Daemon.HomeAssistant;

/// <summary>
/// Slows the states down to a budget of database rows, whatever the signal does. Each second earns credit and each
/// change spends it: the emotion first, and numbers from what is left. The loss of an emotion or of the headset never
/// waits.
/// </summary>
/// <param name="figures">Null is <see cref="FigureCatalog.All"/>.</param>
internal sealed class SummaryFeed(HomeAssistantSettings settings, IReadOnlyList<Figure>? figures = null)
{
    private const double MostCreditRows = 80;

    /// <summary>Numbers leave this much, so that the next few changes of emotion need not wait.</summary>
    private const double ReserveRows = 40;

    /// <summary>Words such as the eyes' come after the emotion, and before the numbers.</summary>
    private const double FigureReserveRows = 28;
    private const int UnwornAfterSeconds = 10;

    private readonly RoundedMean _valence = new(stepHundredths: 10);
    private readonly RoundedMean _arousal = new(stepHundredths: 10);
    private readonly RoundedMean _confidence = new(stepHundredths: 5);
    private readonly RoundedMean _quality = new(stepHundredths: 5);
    private readonly RoundedMean _battery = new(stepHundredths: 5);
    private readonly FigureSummary _figures = new(figures ?? FigureCatalog.All);
    private readonly WornTracker _worn = new(UnwornAfterSeconds);
    private double _creditRows = MostCreditRows;
    private int _secondsSinceNumbers;

    public Summary Current { get; private set; } = new() { Reason = Reason.NoHeadset, IsWorn = false };

    /// <summary>Takes one second's state; true when <see cref="Current"/> has changed.</summary>
    public bool Add(in EmotionState state, bool hasHeadset, int? batteryPercent)
    {
        var rowsPerSecond = settings.RowsPerDay / TimeSpan.FromDays(1).TotalSeconds;
        _creditRows = Math.Min(MostCreditRows, _creditRows + rowsPerSecond);
        AddNumbers(state, hasHeadset ? batteryPercent : null);
        TrackWearing(state, hasHeadset);

        var whole = Describe(state, hasHeadset);
        var rows = whole.RowsSince(Current);
        var isGain = IsGain(whole);
        var isGainAffordable = isGain && _creditRows >= rows;
        var areNumbersDue = _secondsSinceNumbers >= settings.IntervalSeconds && _creditRows >= ReserveRows + rows;
        if (IsLoss(whole, state.Labels) || isGainAffordable || areNumbersDue)
        {
            RestartNumbers();
            return Take(whole);
        }

        // What is gained comes with its numbers, or waits.
        if (isGain)
        {
            return false;
        }

        var words = Current with
        {
            Emotion = whole.Emotion,
            Reason = whole.Reason,
            IsWorn = whole.IsWorn,
            Trust = whole.Trust,
            Match = whole.Match,
            Figures = _creditRows >= FigureReserveRows ? _figures.WithLatestWords(Current.Figures) : Current.Figures,
        };
        if (_creditRows < words.RowsSince(Current))
        {
            return false;
        }

        return Take(words);
    }

    /// <param name="color">That of the emotion's word, so that it changes with it and costs no row of its own.</param>
    public SummaryMessage ToMessage(Rgb? color, string profile) =>
        new(
            Current.HasHeadset,
            Current.Emotion,
            RgbColor: color is { } rgb ? [rgb.Red, rgb.Green, rgb.Blue] : null,
            Current.Reason,
            Current.Valence / 100.0,
            Current.Arousal / 100.0,
            Current.Happiness,
            Current.Confidence,
            Current.Quality,
            Current.Battery,
            Current.IsWorn,
            Current.Trust,
            profile
        )
        {
            Match = Current.Match,
            Figures = _figures.ByName(Current.Figures),
        };

    private bool IsGain(in Summary next) =>
        (Current.Emotion is null && next.Emotion is not null) || (!Current.HasHeadset && next.HasHeadset);

    private bool IsLoss(in Summary next, IReadOnlyList<string> labels)
    {
        if (Current.HasHeadset && !next.HasHeadset)
        {
            return true;
        }

        if (Current.Emotion is null || next.Emotion == Current.Emotion)
        {
            return false;
        }

        // An emotion that a new model does not know is no longer one of the sensor's options.
        return next.Emotion is null || !labels.Contains(Current.Emotion);
    }

    private void AddNumbers(in EmotionState state, int? batteryPercent)
    {
        _secondsSinceNumbers++;
        _valence.Add(state.Valence);
        _arousal.Add(state.Arousal);
        _confidence.Add(state.Confidence);
        _quality.Add(state.Quality);
        _battery.Add(batteryPercent / 100.0);
        _figures.Add(state.Figures);
    }

    private void RestartNumbers()
    {
        _secondsSinceNumbers = 0;
        _valence.Restart();
        _arousal.Restart();
        _confidence.Restart();
        _quality.Restart();
        _battery.Restart();
        _figures.Restart();
    }

    private bool Take(in Summary next)
    {
        var rows = next.RowsSince(Current);
        _creditRows -= rows;
        Current = next;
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
            IsWorn = state.Reason == Reason.Paused ? null : _worn.IsWorn,
            Trust = state.Trust,
            Figures = _figures.After(Current.Figures),
        };
        return state.SteadyEmotion is null
            ? plain
            : plain with
            {
                Emotion = state.SteadyEmotion,
                Reason = null,
                Match = state.Match,
                Valence = _valence.After(Current.Valence),
                Arousal = _arousal.After(Current.Arousal),
                Happiness = state.Happiness,
                Confidence = _confidence.After(Current.Confidence),
            };
    }

    private void TrackWearing(in EmotionState state, bool hasHeadset)
    {
        if (!hasHeadset)
        {
            _worn.TakeOff();
        }
        else if (state.Reason == Reason.Paused)
        {
            _worn.RestartCount();
        }
        else
        {
            _worn.AddSecond(state.IsUsable);
        }
    }
}
