namespace EdgeEmo.Daemon.Outputs;

/// <summary>
/// Keeps a device open. While it fails, <c>health</c> says why and it is tried again, ever less often. Never throws.
/// </summary>
internal sealed class RetriedDevice<TDevice> : IDisposable
    where TDevice : class, IDisposable
{
    private static readonly TimeSpan ShortestRetry = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromSeconds(30);

    private readonly Lock _gate = new();
    private readonly string _part;
    private readonly OutputContext _context;
    private readonly Func<TDevice> _open;
    private readonly Action<TDevice> _synchronize;
    private readonly ITimer _retry;
    private TDevice? _device;
    private TimeSpan _retryAfter = ShortestRetry;
    private bool _hasFailed;
    private bool _isDisposed;

    /// <param name="part">Its name in <c>health</c>.</param>
    /// <param name="synchronize">Brings the device and its owner up to date with each other.</param>
    public RetriedDevice(string part, OutputContext context, Func<TDevice> open, Action<TDevice> synchronize)
    {
        _part = part;
        _context = context;
        _open = open;
        _synchronize = synchronize;
        _retry = context.Clock.CreateIdleTimer(() => Attempt(isRetry: true));
    }

    /// <summary>
    /// The first call opens the device. After a failure it does nothing, since the retry will catch up.
    /// </summary>
    public void Synchronize() => Attempt(isRetry: false);

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            _retry.Dispose();
            Close();
            if (_hasFailed)
            {
                _hasFailed = false;
                _context.Health.Clear(_part);
            }
        }
    }

    private void Attempt(bool isRetry)
    {
        lock (_gate)
        {
            if (_isDisposed || (_hasFailed && !isRetry))
            {
                return;
            }

            try
            {
                _device ??= _open();
                _synchronize(_device);
                if (_hasFailed)
                {
                    _hasFailed = false;
                    _retryAfter = ShortestRetry;
                    _context.Health.Clear(_part);
                }
            }
            catch (Exception failure)
            {
                _hasFailed = true;
                Close();
                _context.Health.Report(_part, $"'{_part}' is disabled until a retry works: {failure.Message}");
                _context.Health.LogIfBug(failure);
                _retry.FireAfter(_retryAfter);
                _retryAfter = _retryAfter * 2 < LongestRetry ? _retryAfter * 2 : LongestRetry;
            }
        }
    }

    private void Close()
    {
        var device = _device;
        _device = null;
        try
        {
            device?.Dispose();
        }
        catch (Exception)
        {
            // A device that has gone away cannot be closed either, and has been reported already.
        }
    }
}
