namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>An indicator that sleeps until its next change, and for good while nothing moves.</summary>
internal abstract class TimedIndicator : IIndicator
{
    private readonly Lock _gate = new();
    private readonly TimeProvider _clock;
    private readonly long _start;
    private readonly ITimer _timer;
    private bool _isDisposed;

    protected TimedIndicator(TimeProvider clock)
    {
        _clock = clock;
        _start = clock.GetTimestamp();
        _timer = clock.CreateIdleTimer(Refresh);
    }

    protected Scene Scene { get; private set; } = new(Patterns.Mood);

    protected Pattern? Notice { get; private set; }

    protected TimeSpan NoticeBegan { get; private set; }

    private TimeSpan Now => _clock.GetElapsedTime(_start);

    public void Show(in Scene scene)
    {
        lock (_gate)
        {
            if (scene != Scene)
            {
                OnSceneChanging(scene, Now);
                Scene = scene;
                Refresh();
            }
        }
    }

    public void Announce(Pattern notice)
    {
        lock (_gate)
        {
            if (CanTell(notice))
            {
                Notice = notice;
                NoticeBegan = Now;
                Refresh();
            }
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            if (!_isDisposed)
            {
                _isDisposed = true;
                _timer.Dispose();
                SwitchOff();
                OnDisposed();
            }
        }
    }

    /// <summary>The earlier of two waits, where null is never.</summary>
    protected static TimeSpan? Sooner(TimeSpan? one, TimeSpan? other) => one is null || other < one ? other : one;

    protected abstract bool CanTell(Pattern notice);

    protected virtual void OnSceneChanging(in Scene next, TimeSpan now) { }

    /// <summary>Writes what is due now, and gives the time until the next change, if one is coming.</summary>
    protected abstract TimeSpan? Render(TimeSpan now);

    protected abstract void SwitchOff();

    protected virtual void OnDisposed() { }

    protected void Refresh()
    {
        lock (_gate)
        {
            if (!_isDisposed)
            {
                var untilChange = Render(Now);
                _timer.FireAfter(RoundedUp(untilChange));
            }
        }
    }

    // Timers count whole milliseconds, and one that fired early would have to fire again.
    private static TimeSpan? RoundedUp(TimeSpan? wait) =>
        wait is null ? null : TimeSpan.FromMilliseconds(Math.Ceiling(wait.Value.TotalMilliseconds));
}
