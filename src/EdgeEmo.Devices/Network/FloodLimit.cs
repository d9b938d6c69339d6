namespace EdgeEmo.Devices.Network;

/// <summary>Allows a burst, and then only a steady rate. It belongs to one thread.</summary>
internal sealed class FloodLimit(double perSecond, double burst, TimeProvider clock)
{
    private long _askedAt = clock.GetTimestamp();
    private double _used;

    public bool TryTake(double amount = 1)
    {
        var now = clock.GetTimestamp();
        _used = Math.Max(0, _used - (perSecond * (now - _askedAt) / clock.TimestampFrequency));
        _askedAt = now;
        if (_used + amount > burst)
        {
            return false;
        }

        _used += amount;
        return true;
    }
}
