using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;
using EdgeEmo.Daemon.Pipeline;

namespace EdgeEmo.Daemon.Web;

/// <summary>The newest second of EEG, for browsers that show traces. While none does, the engine pays for one comparison a second.</summary>
internal sealed class SignalTap : IEngineTap
{
    private readonly Lock _handOver = new();
    private readonly Lock _readers = new();
    private volatile int _watchers;
    private float[] _microvolts = [];
    private (long T, Montage? Montage, ulong BadChannels) _second;
    private SignalFrames? _frames;
    private (long T, byte[] Json)? _frame;

    public void OnSecond(in LiveState live, EegWindow raw)
    {
        // The engine waits for nobody: a second that comes while the last is being collected is left out.
        if (_watchers == 0 || live.State.Reason == Reason.Paused || !_handOver.TryEnter())
        {
            return;
        }

        raw.Microvolts.CopyTo(_microvolts, 0);
        _second = (live.State.T, raw.Montage, live.State.BadChannels);
        _handOver.Exit();
    }

    public void Watch()
    {
        lock (_readers)
        {
            _microvolts = _microvolts.Length > 0 ? _microvolts : new float[EegWindow.RateHz * Limits.Electrodes];
            _watchers++;
        }
    }

    public void Unwatch()
    {
        lock (_readers)
        {
            if (--_watchers == 0)
            {
                _frame = null;
                lock (_handOver)
                {
                    _second = default;
                }
            }
        }
    }

    /// <summary>Worked out on the caller's thread, once however many ask. Null until a second has come.</summary>
    public (long T, byte[] Json)? Newest()
    {
        lock (_readers)
        {
            if (Collect() is { } t)
            {
                _frame = (t, _frames!.Describe(t));
            }

            return _frame;
        }
    }

    private long? Collect()
    {
        lock (_handOver)
        {
            var (t, montage, badChannels) = _second;
            if (montage is null)
            {
                return null;
            }

            _frames = montage.Equals(_frames?.Raw.Montage) ? _frames : new SignalFrames(montage);
            _microvolts.AsSpan(0, _frames.Raw.Microvolts.Length).CopyTo(_frames.Raw.Microvolts);
            (_frames.Raw.BadChannels, _second) = (badChannels, default);
            return t;
        }
    }
}
