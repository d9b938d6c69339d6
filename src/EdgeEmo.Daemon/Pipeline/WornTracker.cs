namespace EdgeEmo.Daemon.Pipeline;

/// <summary>
/// Whether somebody is wearing the headset: a run of usable seconds puts it on, and a run of unusable ones takes it
/// off. What a pause or a missing headset means is left to the caller.
/// </summary>
/// <param name="unwornAfterSeconds">How many unusable seconds in a row take the headset off.</param>
internal sealed class WornTracker(int unwornAfterSeconds)
{
    private const int WornAfterSeconds = 3;

    /// <summary>For how long the signal has disagreed with <see cref="IsWorn"/>.</summary>
    private int _contrarySeconds;

    public bool IsWorn { get; private set; }

    public void AddSecond(bool isUsable)
    {
        if (isUsable == IsWorn)
        {
            RestartCount();
            return;
        }

        _contrarySeconds++;
        if (_contrarySeconds >= (IsWorn ? unwornAfterSeconds : WornAfterSeconds))
        {
            IsWorn = isUsable;
            RestartCount();
        }
    }

    /// <summary>Keeps the answer, and forgets the seconds that spoke against it.</summary>
    public void RestartCount() => _contrarySeconds = 0;

    /// <summary>Counts the headset as off without waiting.</summary>
    public void TakeOff()
    {
        IsWorn = false;
        RestartCount();
    }
}
