namespace EdgeEmo.Daemon.Health;

/// <summary>
/// A link or headset at the edge of its range comes and goes all day, which must not fill the journal.
/// </summary>
internal sealed class RepeatFilter(TimeProvider clock)
{
    private const int RememberedLines = 32;
    private static readonly TimeSpan RepeatAfter = TimeSpan.FromMinutes(10);

    private readonly List<(string Line, long Timestamp)> _recent = [];

    /// <summary>False for a line that was news in the last ten minutes.</summary>
    public bool IsNews(string line)
    {
        lock (_recent)
        {
            _recent.RemoveAll(entry => clock.GetElapsedTime(entry.Timestamp) > RepeatAfter);
            if (_recent.Exists(entry => entry.Line == line))
            {
                return false;
            }

            if (_recent.Count == RememberedLines)
            {
                _recent.RemoveAt(0);
            }

            _recent.Add((line, clock.GetTimestamp()));
            return true;
        }
    }
}
