namespace EdgeEmo.Daemon.Hosting;

/// <summary>Learns how much memory the daemon usually needs, to tell when it holds more.</summary>
/// <param name="leastBytes">What was resident just after memory was first given back.</param>
internal sealed class MemoryLevel(long leastBytes)
{
    public const long SlackBytes = 2 * 1024 * 1024;

    /// <summary>Collecting a training's heap would hold up the headset's reader.</summary>
    private const double BusyCoreShare = 0.2;

    private long _usualBytes = leastBytes;
    private bool _hasJustGivenBack = true;

    /// <param name="coreShare">How much of one core the daemon has used since the last call.</param>
    public bool ShouldGiveBack(long residentBytes, double coreShare)
    {
        if (_hasJustGivenBack)
        {
            // What has come back is needed. But a request may have come too, so the level rises only in steps.
            _usualBytes = Math.Min(residentBytes, _usualBytes + SlackBytes);
        }

        _hasJustGivenBack = coreShare < BusyCoreShare && residentBytes > _usualBytes + SlackBytes;
        return _hasJustGivenBack;
    }
}
