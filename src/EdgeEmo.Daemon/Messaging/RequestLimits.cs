using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Messaging;

/// <summary>
/// Keeps a flood of requests from the daemon. No flood shuts out <c>pause</c> or <c>cancel</c>: each is refused only as
/// one of a long run of itself, when it could change nothing.
/// </summary>
internal sealed class RequestLimits(TimeProvider clock)
{
    private const int MaxUnfinished = 64;
    private const int ReservedForTheMoment = 8;

    /// <summary>These are of use only at once, so a queue behind a long training leaves room for them.</summary>
    private static readonly HashSet<string> OfTheMoment = new(StringComparer.OrdinalIgnoreCase)
    {
        Actions.Wearer.Name,
        Actions.Record.Name,
        Actions.Resume.Name,
        Actions.Mark.Name,
        Actions.Answer.Name,
    };

    private readonly Lock _gate = new();
    private readonly RateLimit _rate = new(Limits.RequestsPerSecond, clock);

    private readonly Dictionary<string, RateLimit> _repeats = new(StringComparer.OrdinalIgnoreCase)
    {
        [Actions.Pause.Name] = new(Limits.RequestsPerSecond, clock),
        [Actions.Cancel.Name] = new(Limits.RequestsPerSecond, clock),
    };

    private int _unfinished;

    /// <summary>Null when the request may run, and <see cref="End"/> must then follow. Otherwise the limit.</summary>
    public string? Begin(string action, bool isRemote)
    {
        lock (_gate)
        {
            var limit = isRemote ? LimitReachedBy(action) : null;
            if (limit is not null)
            {
                return limit;
            }

            if (!_repeats.ContainsKey(action))
            {
                _unfinished++;
                foreach (var repeats in _repeats.Values)
                {
                    repeats.Reset();
                }
            }

            return null;
        }
    }

    public void End(string action)
    {
        lock (_gate)
        {
            _unfinished -= _repeats.ContainsKey(action) ? 0 : 1;
        }
    }

    private string? LimitReachedBy(string action)
    {
        var repeats = _repeats.GetValueOrDefault(action);
        var most = MaxUnfinished + (OfTheMoment.Contains(action) ? ReservedForTheMoment : 0);
        if (repeats is null && _unfinished >= most)
        {
            return $"{most} at once";
        }

        return (repeats ?? _rate).TryTake() ? null : $"{Limits.RequestsPerSecond} a second";
    }
}
