using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Pipeline;

namespace EdgeEmo.Daemon.Recording;

/// <summary>
/// The recorder's share of the engine's thread: it copies samples into a ring, cut at the engine's own seconds.
/// It never waits. When the disk is so slow that the ring fills, seconds are dropped and counted.
/// </summary>
internal sealed class RecordingTap(IEegSource source, Live<RecordingSettings> settings, HealthTracker health)
    : IEngineTap,
        IDisposable
{
    /// <summary>An SD card can stall for many seconds.</summary>
    private const int LiveRingPieces = 64;

    /// <summary>A replay runs much faster than time.</summary>
    private const int ReplayRingPieces = 1024;

    private readonly HealthTracker.Counter _drops = health.DropCounter("recording");
    private readonly PieceSlots _slots = new(RingPiecesFor(source));
    private volatile bool _isArmed = settings.Value.Start != RecordingStart.Command;
    private EmotionEngine? _engine;

    /// <summary>The piece that is being filled.</summary>
    private EegPiece _piece;
    private bool _beganPaused;

    /// <summary>How many received samples have been placed or skipped. Markers find their sample by it.</summary>
    private long _frames;

    /// <summary>Samples that the present second still lacks; none once it is full, or after a jump in time.</summary>
    private int _samplesLacking;

    /// <summary>The sample to place next. It stays here while the gap in front of it runs into later seconds.</summary>
    private SampleFrame _pending;
    private bool _hasPending;

    public SpscRing<EegPiece> Ring { get; } = new(RingPiecesFor(source));

    /// <summary>Set for each piece. The recorder sleeps on it.</summary>
    public AutoResetEvent Wake { get; } = new(false);

    /// <summary>While false, nothing is handed over.</summary>
    public bool IsArmed
    {
        get => _isArmed;
        set => _isArmed = value;
    }

    public void OnBegin(StreamFormat format, EmotionEngine engine)
    {
        if (_piece.Count > 0)
        {
            HandOver(live: null);
        }

        _slots.GrowFor(format);
        _engine = engine;
        _hasPending = false;
        _piece.Format = format;
        StartPiece(startsSecond: true, continues: false);
    }

    public void OnSample(in SampleFrame frame)
    {
        // The engine gives no states for the rest of a very long gap, so the last sample never found its second.
        if (_hasPending)
        {
            LosePlace();
        }

        if (_samplesLacking == 0)
        {
            _frames++;
            return;
        }

        NoteEngine();
        _pending = frame;
        _hasPending = true;
        PlacePending();
    }

    public void OnSecond(in LiveState live, EegWindow raw)
    {
        var isInStep = live.State.T == _piece.AfterT + 1;
        if (!isInStep)
        {
            LosePlace();
        }

        var wasTaken = HandOver(live);
        StartPiece(startsSecond: true, continues: wasTaken && isInStep);
        PlacePending();
    }

    public void OnSilence(in LiveState live)
    {
        var wasEmpty = _piece.Count == 0;
        var wasTaken = HandOver(live);
        if (_engine is null || _samplesLacking == 0)
        {
            return;
        }

        if (wasEmpty)
        {
            // The next piece begins at the very place where the empty one did.
            StartPiece(_piece.StartsSecond, continues: wasTaken && _piece.Continues);
        }
        else
        {
            StartPiece(startsSecond: false, continues: wasTaken);
        }
    }

    public void Dispose() => Wake.Dispose();

    private static int RingPiecesFor(IEegSource source) => source.IsLive ? LiveRingPieces : ReplayRingPieces;

    private void StartPiece(bool startsSecond, bool continues)
    {
        _piece.StartsSecond = startsSecond;
        _piece.Continues = continues;
        _piece.Count = 0;
        _piece.AfterT = _engine!.Seconds;
        _piece.FramesBefore = _frames;
        _piece.StartSeconds = double.PositiveInfinity;
        _piece.Rows = _slots.Current;
        _samplesLacking = _engine.SamplesUntilSecond;
        _beganPaused = _engine.Hold == Hold.Paused;
        NoteEngine();
    }

    /// <summary>After a jump in time: empties the piece, and skips samples until the engine ends a second.</summary>
    private void LosePlace()
    {
        _piece.Count = 0;
        _piece.Continues = false;
        _piece.StartsSecond = false;
        _samplesLacking = 0;
        if (_hasPending)
        {
            _hasPending = false;
            _frames++;
        }
    }

    // Before every sample, because the engine's model and hold can change between any two.
    private void NoteEngine()
    {
        _piece.Model = _engine!.Model;
        _piece.Hold = _engine.Hold;
        _engine.SaveWholeMemory(_piece.Memory);
    }

    /// <summary>
    /// Writes the gap in front of the pending sample and then the sample, as far as the second has room.
    /// </summary>
    private void PlacePending()
    {
        while (_hasPending && _samplesLacking > 0)
        {
            var row = _piece.Row(_piece.Count);
            _piece.Count++;
            _samplesLacking--;
            if (_pending.LostBefore > 0)
            {
                row.MarkLost();
                _pending.LostBefore--;
            }
            else
            {
                row.CopyFrom(_pending);
                var start = _pending.AtSeconds - ((_piece.Count - 1) / _piece.Format!.RateHz);
                _piece.StartSeconds = Math.Min(_piece.StartSeconds, start);
                _hasPending = false;
                _frames++;
            }
        }
    }

    /// <summary>False when the recorder does not get the piece: it wants none, or it is too far behind.</summary>
    private bool HandOver(LiveState? live)
    {
        if (!_isArmed)
        {
            return false;
        }

        // The second in which a pause ends still holds samples from it.
        if (_engine?.Hold == Hold.Paused || _beganPaused || live?.TouchesPause == true)
        {
            _piece.Hold = Hold.Paused;
            _piece.Count = 0;
        }

        _piece.Live = live;
        if (!_slots.CanAdvance(Ring.Count) || !Ring.TryWrite(_piece))
        {
            _drops.Add();
            return false;
        }

        _slots.Advance();
        Wake.Set();
        return true;
    }
}
