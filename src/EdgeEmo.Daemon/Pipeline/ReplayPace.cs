namespace EdgeEmo.Daemon.Pipeline;

/// <summary>Holds a file or the simulator back to a chosen speed.</summary>
internal sealed class ReplayPace(double speed, TimeProvider clock) : IDisposable
{
    /// <summary>Neither a long hole in a file nor a suspended machine is made up for beyond this.</summary>
    private const double MaxDriftSeconds = 2;

    private const double ShortestWaitSeconds = 0.001;
    private const double LongestWaitSeconds = 3600;

    private readonly ManualResetEvent _released = new(false);
    private readonly long _start = clock.GetTimestamp();
    private double? _dueSeconds;
    private double _speed = speed;

    /// <summary>Seconds of EEG a second; 0 is as fast as possible. Any thread may change it.</summary>
    public double Speed
    {
        get => Volatile.Read(ref _speed);
        set => Volatile.Write(ref _speed, value);
    }

    private double NowSeconds => clock.GetElapsedTime(_start).TotalSeconds;

    public void Advance(double eegSeconds)
    {
        var speed = Speed;
        if (speed > 0)
        {
            var clockSeconds = Math.Min(eegSeconds, MaxDriftSeconds) / speed;
            _dueSeconds = (_dueSeconds ?? NowSeconds) + clockSeconds;
        }
    }

    public void WaitUntilDue()
    {
        var aheadSeconds = _dueSeconds - NowSeconds;
        if (aheadSeconds >= ShortestWaitSeconds)
        {
            var wait = TimeSpan.FromSeconds(Math.Min(aheadSeconds.Value, LongestWaitSeconds));
            clock.Wait(_released, wait);
        }
        else if (aheadSeconds < -MaxDriftSeconds)
        {
            _dueSeconds = null;
        }
    }

    /// <summary>Ends every wait, for shutdown.</summary>
    public void Release() => _released.Set();

    public void Dispose() => _released.Dispose();
}
