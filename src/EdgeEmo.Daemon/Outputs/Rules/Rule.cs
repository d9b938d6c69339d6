using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Daemon.Outputs.Rules;

/// <summary>When something should be on. Every condition that is set must hold.</summary>
internal sealed record Rule
{
    /// <summary>States hold floats, so a value written as exactly the limit may lie a hair beyond it.</summary>
    private const double RoundingSlack = 1e-6;

    /// <summary>Any of these; none means any emotion.</summary>
    public string[] Emotions { get; init; } = [];

    public (double Low, double High)? Valence { get; init; }

    public (double Low, double High)? Arousal { get; init; }

    public SignalCondition[] Signals { get; init; } = [];

    public double LeastConfidence { get; init; }

    public Trust LeastTrust { get; init; }

    /// <summary>How far a number may stray beyond its limit once the rule is on.</summary>
    public double Hysteresis { get; init; } = 0.1;

    public int HoldSeconds { get; init; } = 5;

    public int ReleaseSeconds { get; init; } = 3;

    /// <summary>The least time from going off to going on again.</summary>
    public int CooldownSeconds { get; init; }

    /// <summary>A rule on signals alone works without one.</summary>
    public bool AsksForEmotion => Emotions.Length > 0 || Valence is not null || Arousal is not null;

    /// <summary>False where the state lacks something that the rule asks about, which ends the rule at once.</summary>
    public bool CanJudge(in EmotionState state)
    {
        var canJudge = state.Emotion is not null || (Signals.Length > 0 && !AsksForEmotion);
        foreach (var signal in Signals)
        {
            canJudge &= signal.IsKnown(state);
        }

        return canJudge;
    }

    public bool Matches(in EmotionState state, bool isOn)
    {
        foreach (var signal in Signals)
        {
            if (!signal.Holds(state))
            {
                return false;
            }
        }

        var slack = (isOn ? Hysteresis : 0) + RoundingSlack;
        return CanJudge(state)
            && (Emotions.Length == 0 || Array.IndexOf(Emotions, state.Emotion) >= 0)
            && IsWithin(state.Valence, Valence, slack)
            && IsWithin(state.Arousal, Arousal, slack)
            && (state.Confidence ?? 0) >= LeastConfidence - slack
            && state.Trust >= LeastTrust;
    }

    private static bool IsWithin(float? value, (double Low, double High)? range, double slack) =>
        range is null || (value >= range.Value.Low - slack && value <= range.Value.High + slack);
}
