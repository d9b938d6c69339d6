using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Health;

/// <summary>
/// Where each part says what is wrong with it. A problem is logged once, and one that keeps coming back every ten
/// minutes.
/// </summary>
internal sealed class HealthTracker(ILogger<HealthTracker> log, TimeProvider? clock = null)
{
    private readonly RepeatFilter _logged = new(clock ?? TimeProvider.System);
    private readonly ConcurrentDictionary<string, string> _problems = new();
    private readonly ConcurrentDictionary<string, Counter> _drops = new();

    public event Action? Changed;

    public IReadOnlyDictionary<string, string> Problems => _problems;

    public IReadOnlyDictionary<string, Counter> Drops => _drops;

    public Counter DropCounter(string queue) => _drops.GetOrAdd(queue, _ => new Counter());

    public void Report(string part, string problem)
    {
        if (_problems.GetValueOrDefault(part) != problem)
        {
            _problems[part] = problem;
            if (_logged.IsNews(problem))
            {
                log.LogWarning("{Problem}", problem);
            }

            Changed?.Invoke();
        }
    }

    /// <summary>For a failure that a part survives, which would otherwise leave no stack trace.</summary>
    public void LogIfBug(Exception failure)
    {
        if (Bugs.IsBug(failure) && _logged.IsNews($"{failure.GetType()} {failure.Message}"))
        {
            log.LogError(failure, "Carrying on after an unexpected failure");
        }
    }

    /// <summary>Reports a problem, or clears it with null.</summary>
    public void Set(string part, string? problem)
    {
        if (problem is null)
        {
            Clear(part);
        }
        else
        {
            Report(part, problem);
        }
    }

    public void Clear(string part)
    {
        if (_problems.TryRemove(part, out _))
        {
            Changed?.Invoke();
        }
    }

    internal sealed class Counter
    {
        private long _count;

        public long Count => Interlocked.Read(ref _count);

        public void Add() => Interlocked.Increment(ref _count);
    }
}
