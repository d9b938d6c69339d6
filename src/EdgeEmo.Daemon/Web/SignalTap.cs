using EdgeEmo.Core;
using EdgeEmo.Core.Readings;
using EdgeEmo.Core.Signal;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Pipeline;

namespace EdgeEmo.Daemon.Web;

/// <summary>
/// The newest second of EEG, for browsers that show traces. While none does, the engine pays for one comparison a
/// second.
/// </summary>
internal sealed class SignalTap : IEngineTap
{
    private readonly Lock _handOver = new();
    private readonly Lock _readers = new();
    private volatile int _watchers;
    private float[] _microvolts = [];

    /// <summary>The second in <see cref="_microvolts"/>, until a reader has collected it.</summary>
    private WaitingSecond? _waiting;

    private SignalFrames? _frames;
    private (long T, byte[] Json)? _frame;

    public void OnSecond(in LiveState live, EegWindow raw)
    {
        if (_watchers == 0 || live.TouchesPause)
        {
            return;
        }

        // The engine waits for nobody: a second that comes while the last is being collected is left out.
        if (_handOver.TryEnter())
        {
            raw.Microvolts.CopyTo(_microvolts, 0);
            _waiting = new WaitingSecond(live.State.T, raw.Montage, live.State.BadChannels, live.State.Signals);
            _handOver.Exit();
        }
    }

    public void Watch()
    {
        lock (_readers)
        {
            if (_microvolts.Length == 0)
            {
                _microvolts = new float[EegWindow.RateHz * Limits.Electrodes];
            }

            _watchers++;
        }
    }

    public void Unwatch()
    {
        lock (_readers)
        {
            _watchers--;
            if (_watchers == 0)
            {
                _frame = null;
                lock (_handOver)
                {
                    _waiting = null;
                }
            }
        }
    }

    /// <summary>Worked out on the caller's thread, once however many ask. Null until a second has come.</summary>
    public (long T, byte[] Json)? Newest()
    {
        lock (_readers)
        {
            if (Collect() is { } second)
            {
                _frame = (second.T, Wire.Bytes(_frames!.Describe(second.T, second.Readings)));
            }

            return _frame;
        }
    }

    /// <summary>Moves the waiting second into the frames.</summary>
    private WaitingSecond? Collect()
    {
        lock (_handOver)
        {
            if (_waiting is not { } second)
            {
                return null;
            }

            if (!second.Montage.Equals(_frames?.Raw.Montage))
            {
                _frames = new SignalFrames(second.Montage);
            }

            _microvolts.AsSpan(0, _frames.Raw.Microvolts.Length).CopyTo(_frames.Raw.Microvolts);
            _frames.Raw.BadChannels = second.BadChannels;
            _waiting = null;
            return second;
        }
    }

    private readonly record struct WaitingSecond(long T, Montage Montage, ulong BadChannels, SignalReadings Readings);
}
