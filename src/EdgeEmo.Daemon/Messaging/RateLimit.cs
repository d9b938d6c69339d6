namespace EdgeEmo.Daemon.Messaging;

/// <summary>Allows so many events in any one second.</summary>
internal sealed class RateLimit(int perSecond, TimeProvider clock)
{
    private readonly Queue<long> _timestamps = new(perSecond);

    public void Reset()
    {
        lock (_timestamps)
        {
            _timestamps.Clear();
        }
    }

    public bool TryTake()
    {
        lock (_timestamps)
        {
            while (_timestamps.TryPeek(out var oldest) && clock.GetElapsedTime(oldest) >= TimeSpan.FromSeconds(1))
            {
                _timestamps.Dequeue();
            }

            if (_timestamps.Count == perSecond)
            {
                return false;
            }

            _timestamps.Enqueue(clock.GetTimestamp());
            return true;
        }
    }
}
