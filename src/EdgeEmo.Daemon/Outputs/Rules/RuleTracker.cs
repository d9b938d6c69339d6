using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Daemon.Outputs.Rules;

/// <summary>Follows one rule from second to second. It counts states, so a replay at any speed switches at the same places.</summary>
internal sealed class RuleTracker(Rule rule)
{
    /// <summary>For how long the condition has disagreed with <see cref="IsOn"/>.</summary>
    private int _contrarySeconds;
    private int _cooldownSeconds;

    public bool IsOn { get; private set; }

    public void Step(in EmotionState state)
    {
        _cooldownSeconds = Math.Max(0, _cooldownSeconds - 1);
        _contrarySeconds = rule.Matches(state, IsOn) == IsOn ? 0 : _contrarySeconds + 1;
        if (state.Emotion is null || (IsOn && _contrarySeconds >= Math.Max(1, rule.ReleaseSeconds)))
        {
            Release();
        }
        else if (!IsOn && _contrarySeconds >= Math.Max(1, rule.HoldSeconds) && _cooldownSeconds == 0)
        {
            (IsOn, _contrarySeconds) = (true, 0);
        }
    }

    public void Release() =>
        (IsOn, _contrarySeconds, _cooldownSeconds) = (false, 0, IsOn ? rule.CooldownSeconds : _cooldownSeconds);
}
