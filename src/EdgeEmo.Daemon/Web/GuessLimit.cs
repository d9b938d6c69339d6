namespace EdgeEmo.Daemon.Web;

/// <summary>
/// Five wrong passphrases at once, then one a minute. All visitors share them, since a guesser on the same network can
/// take any address.
/// </summary>
internal sealed class GuessLimit(TimeProvider clock)
{
    public const int AtOnce = 5;

    private static readonly TimeSpan Cost = TimeSpan.FromMinutes(1);

    private readonly Lock _lock = new();
    private readonly long _start = clock.GetTimestamp();
    private TimeSpan _paidOffAt;

    /// <summary>Counts a guess before it is checked, so that sending many together gains nothing.</summary>
    /// <param name="wait">The time until the next guess, where this one is refused.</param>
    public bool TryTake(out TimeSpan wait)
    {
        lock (_lock)
        {
            var now = clock.GetElapsedTime(_start);
            var owed = (_paidOffAt > now ? _paidOffAt - now : TimeSpan.Zero) + Cost;
            wait = owed - (AtOnce * Cost);
            if (wait > TimeSpan.Zero)
            {
                return false;
            }

            _paidOffAt = now + owed;
            return true;
        }
    }

    /// <summary>For a guess that was right.</summary>
    public void GiveBack()
    {
        lock (_lock)
        {
            _paidOffAt -= Cost;
        }
    }
}
