using EdgeEmo.Core.Sources;

namespace EdgeEmo.Daemon.Recording;

/// <summary>
/// The memory behind the rows of the pieces: one array, cut into slots of a second each that are used in turn.
/// </summary>
/// <param name="wanted">How many slots to have. A very wide or fast stream gets fewer.</param>
internal sealed class PieceSlots(int wanted)
{
    private const int MaxValues = 8 * 1024 * 1024;

    private float[] _values = [];
    private int _valuesPerSlot;
    private int _current;

    /// <summary>Zero before the first stream.</summary>
    private int _count;

    /// <summary>The slot that the engine's thread is filling.</summary>
    public Memory<float> Current => _values.AsMemory(_current * _valuesPerSlot, _valuesPerSlot);

    /// <summary>Makes the slots large enough for a second of this stream.</summary>
    public void GrowFor(StreamFormat format)
    {
        var needed = (int)Math.Ceiling(format.RateHz) * EegRow.LengthFor(format);
        if (needed <= _valuesPerSlot)
        {
            return;
        }

        _valuesPerSlot = needed;
        _count = Math.Min(wanted, MaxValues / needed);
        _current = 0;

        // Left untouched, the array takes no memory until something is recorded. Moving it would touch it, so it is
        // pinned. Pieces that are still in the ring keep the old one alive.
        _values = GC.AllocateUninitializedArray<float>(_count * needed, pinned: true);
    }

    /// <summary>
    /// Whether a slot would be left to fill if the current one joined those that are not yet written.
    /// </summary>
    public bool CanAdvance(int unwrittenPieces) => _count == 0 || unwrittenPieces < _count - 1;

    public void Advance()
    {
        if (_count > 0)
        {
            _current = (_current + 1) % _count;
        }
    }
}
