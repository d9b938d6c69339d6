using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Daemon.Outputs.Rules;

/// <summary>
/// Follows one rule from second to second. It counts states, so a replay at any speed switches at the same places.
/// </summary>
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
        var neededSeconds = Math.Max(1, IsOn ? rule.ReleaseSeconds : rule.HoldSeconds);
        var isDueToSwitch = _contrarySeconds >= neededSeconds;
        if (!rule.CanJudge(state) || (IsOn && isDueToSwitch))
        {
            Release();
        }
        else if (isDueToSwitch && _cooldownSeconds == 0)
        {
            IsOn = true;
            _contrarySeconds = 0;
        }
    }

    public void Release()
    {
        if (IsOn)
        {
            _cooldownSeconds = rule.CooldownSeconds;
        }

        IsOn = false;
        _contrarySeconds = 0;
    }
}
