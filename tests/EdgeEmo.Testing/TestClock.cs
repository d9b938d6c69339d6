using EdgeEmo.Daemon.Pipeline;
using Microsoft.Extensions.Time.Testing;

namespace EdgeEmo.Testing;

/// <summary>
/// A fake clock that knows who is waiting for it. A daemon sets its timers on other threads, so a test must know
/// that a timer is there before it moves the clock past it.
/// </summary>
public sealed class TestClock()
    : FakeTimeProvider(new DateTimeOffset(2026, 12, 21, 12, 0, 0, TimeSpan.Zero)),
        ISteppedClock
{
    private readonly List<WatchedTimer> _timers = [];

    /// <summary>Announces each new timer.</summary>
    internal Changes Changes { get; } = new();

    /// <summary>How many of the pipeline's threads are blocked until the clock moves.</summary>
    internal int SleepingThreads => Pending().Count(timer => timer.WakesThread);

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = base.CreateTimer(callback, state, dueTime, period);
        var isDelayOrTimeout = dueTime > TimeSpan.Zero && period == Timeout.InfiniteTimeSpan;

        // WaitAsync disposes its timer only after it has woken its waiter. So a replay's wait for the broker can
        // linger, and would be taken for another part's pause. A delay's task is not generic.
        var isWaitAsync = state is Task && state.GetType().IsGenericType;
        if (!isDelayOrTimeout || isWaitAsync)
        {
            return timer;
        }

        var watched = new WatchedTimer(this, timer, GetUtcNow() + dueTime, wakesThread: state is Alarm);
        lock (_timers)
        {
            _timers.Add(watched);
        }

        Changes.Announce();
        return watched;
    }

    public bool HasTimer(Func<TimeSpan, bool> matches) => TimesLeft().Any(matches);

    /// <summary>Waits until a delay or timeout is running whose time left matches, and gives that time.</summary>
    public async Task<TimeSpan> WaitForTimerAsync(Func<TimeSpan, bool> matches)
    {
        var found = new List<TimeSpan>();
        bool TryFind()
        {
            found.AddRange(TimesLeft().Where(matches));
            return found.Count > 0;
        }

        await Changes.WaitUntilAsync(TryFind, () => $"a matching timer among [{string.Join(", ", TimesLeft())}]");
        return found[0];
    }

    void ISteppedClock.Block(WaitHandle signal, TimeSpan timeout)
    {
        using var alarm = new Alarm(timeout, this);
        WaitHandle.WaitAny([signal, alarm.Token.WaitHandle]);
    }

    private IEnumerable<TimeSpan> TimesLeft() =>
        Pending().Where(timer => !timer.WakesThread).Select(timer => timer.DueAt - GetUtcNow());

    private List<WatchedTimer> Pending()
    {
        var now = GetUtcNow();
        lock (_timers)
        {
            return _timers.FindAll(timer => timer.DueAt > now);
        }
    }

    /// <summary>A blocked thread's timeout. Its timer is known by having it as its state.</summary>
    private sealed class Alarm(TimeSpan timeout, TimeProvider clock) : CancellationTokenSource(timeout, clock);

    private sealed class WatchedTimer(TestClock clock, ITimer timer, DateTimeOffset dueAt, bool wakesThread) : ITimer
    {
        public DateTimeOffset DueAt => dueAt;

        public bool WakesThread => wakesThread;

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            Forget();
            return timer.Change(dueTime, period);
        }

        public void Dispose()
        {
            Forget();
            timer.Dispose();
        }

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }

        private void Forget()
        {
            lock (clock._timers)
            {
                clock._timers.Remove(this);
            }
        }
    }
}
