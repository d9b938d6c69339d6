using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Pipeline;

namespace EdgeEmo.Daemon.Recording;

/// <summary>
/// The recorder's share of the engine's thread: it copies samples into a ring, cut at the engine's own seconds.
/// It never waits. When the disk is so slow that the ring fills, seconds are dropped and counted.
/// </summary>
internal sealed class RecordingTap(IEegSource source, RecordingSettings settings, HealthTracker health)
    : IEngineTap,
        IDisposable
{
    private const int MaxBufferValues = 8 * 1024 * 1024;

    private readonly HealthTracker.Counter _drops = health.DropCounter("recording");
    private volatile bool _isArmed = settings.Start != RecordingStart.Command;
    private EmotionEngine? _engine;
    private float[] _buffer = [];
    private int _pieceValues = 1;
    private int _slot;
    private EegPiece _piece;
    private long _frames;

    /// <summary>Samples that the present second still lacks; none once it is full, or after a jump in time.</summary>
    private int _room;

    /// <summary>A sample behind a gap that runs into later seconds.</summary>
    private SampleFrame _waiting;
    private bool _isWaiting;
    private bool _wasPaused;

    /// <summary>An SD card can stall for many seconds, and a replay runs much faster than time.</summary>
    public SpscRing<EegPiece> Ring { get; } = new(source.IsLive ? 64 : 1024);

    /// <summary>Set for each piece. The recorder sleeps on it.</summary>
    public AutoResetEvent Wake { get; } = new(false);

    /// <summary>While false, nothing is handed over.</summary>
    public bool IsArmed
    {
        get => _isArmed;
        set => _isArmed = value;
    }

    private int Slots => _buffer.Length / _pieceValues;

    public void OnBegin(StreamFormat format, EmotionEngine engine)
    {
        if (_piece.Count > 0)
        {
            HandOver(live: null);
        }

        var pieceValues = (int)Math.Ceiling(format.RateHz) * EegPiece.RowLengthOf(format);
        if (pieceValues > _pieceValues)
        {
            // Left untouched, so it takes no memory until something is recorded. Pieces in the ring keep the old one alive.
            _pieceValues = pieceValues;
            _buffer = GC.AllocateUninitializedArray<float>(
                pieceValues * Math.Min(source.IsLive ? 64 : 1024, MaxBufferValues / pieceValues)
            );
            _slot = 0;
        }

        (_engine, _isWaiting, _piece.Format) = (engine, false, format);
        StartPiece(startsSecond: true, continues: false);
    }

    public void OnSample(in SampleFrame frame)
    {
        // The engine gives no states for the rest of a very long gap, so the place in the second is lost until it gives the next.
        if (_isWaiting)
        {
            (_isWaiting, _room, _piece.Count, _piece.Continues, _piece.StartsSecond) = (false, 0, 0, false, false);
            _frames++;
        }

        if (_room == 0)
        {
            _frames++;
            return;
        }

        NoteEngine();
        (_waiting, _isWaiting) = (frame, true);
        PlaceWaiting();
    }

    public void OnSecond(in LiveState live, EegWindow raw)
    {
        var isInStep = live.State.T == _piece.AfterT + 1;
        if (!isInStep)
        {
            (_piece.Count, _piece.Continues, _piece.StartsSecond) = (0, false, false);
            (_frames, _isWaiting) = (_frames + (_isWaiting ? 1 : 0), false);
        }

        StartPiece(startsSecond: true, continues: HandOver(live) && isInStep);
        PlaceWaiting();
    }

    public void OnSilence(in LiveState live)
    {
        var isEmpty = _piece.Count == 0;
        var wasTaken = HandOver(live);
        if (_engine is not null && _room > 0)
        {
            StartPiece(
                startsSecond: isEmpty && _piece.StartsSecond,
                continues: wasTaken && (!isEmpty || _piece.Continues)
            );
        }
    }

    public void Dispose() => Wake.Dispose();

    private void StartPiece(bool startsSecond, bool continues)
    {
        (_piece.StartsSecond, _piece.Continues, _piece.Count) = (startsSecond, continues, 0);
        (_piece.AfterT, _piece.FramesBefore, _room) = (_engine!.Seconds, _frames, _engine.SamplesUntilSecond);
        _wasPaused = _engine.Hold == Hold.Paused;
        _piece.Rows = _buffer.AsMemory(_slot * _pieceValues, _pieceValues);
        NoteEngine();
    }

    // Before every sample, because the engine's model and hold can change between any two.
    private void NoteEngine()
    {
        (_piece.Model, _piece.Hold) = (_engine!.Model, _engine.Hold);
        _engine.SaveMemory(_piece.Memory);
    }

    private void PlaceWaiting()
    {
        for (; _isWaiting && _room > 0; _room--)
        {
            var row = _piece.Row(_piece.Count++);
            if (_waiting.LostBefore > 0)
            {
                (row[0], _waiting.LostBefore) = (EegPiece.Lost, _waiting.LostBefore - 1);
                continue;
            }

            var channels = _piece.Format!.Montage.Count;
            (row[0], row[1]) = (_waiting.ContactChannel, _waiting.ContactRawQuality);
            _waiting.Microvolts[..channels].CopyTo(row[2..]);
            for (var motion = 0; motion < _piece.Format.MotionChannels.Count; motion++)
            {
                row[2 + channels + motion] = _waiting.Motion[motion];
            }

            (_isWaiting, _frames) = (false, _frames + 1);
        }
    }

    private bool HandOver(LiveState? live)
    {
        if (!_isArmed)
        {
            return false;
        }

        // The second in which a pause ends still holds samples from it.
        if (_wasPaused || _engine?.Hold == Hold.Paused)
        {
            (_piece.Hold, _piece.Count) = (Hold.Paused, 0);
        }

        // One slot is always the engine's own.
        _piece.Live = live;
        if ((Slots > 0 && Ring.Count >= Slots - 1) || !Ring.TryWrite(_piece))
        {
            _drops.Add();
            return false;
        }

        _slot = Slots == 0 ? 0 : (_slot + 1) % Slots;
        Wake.Set();
        return true;
    }
}
