using System.Numerics;
using System.Runtime.InteropServices;

namespace EdgeEmo.Core.Signal;

/// <summary>
/// A lock-free queue from exactly one producer thread to exactly one consumer thread. Each side publishes its position with a
/// release store and reads the other's with an acquire load, so slots are handed over whole on ARM's weak memory model too.
/// </summary>
public sealed class SpscRing<T>
    where T : struct
{
    private readonly T[] _slots;
    private readonly int _mask;
    private RingPositions _positions;

    public SpscRing(int capacity)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(capacity);
        Capacity = capacity;
        _slots = new T[BitOperations.RoundUpToPowerOf2((uint)capacity)];
        _mask = _slots.Length - 1;
    }

    public int Capacity { get; }

    /// <summary>Totals since the start. These and <see cref="Count"/> may be read from any thread.</summary>
    public long Written => Volatile.Read(ref _positions.Written);

    public long Read => Volatile.Read(ref _positions.Read);

    public long Overruns => Volatile.Read(ref _positions.Overruns);

    public int Count
    {
        get
        {
            var read = Read;
            return (int)Math.Min(Written - read, Capacity);
        }
    }

    /// <summary>For the producer.</summary>
    public bool IsFull =>
        _positions.Written - _positions.ReadAsLastSeen >= Capacity
        && _positions.Written - (_positions.ReadAsLastSeen = Read) >= Capacity;

    /// <summary>For the producer: the slot to fill in place before <see cref="Commit"/>. It still holds an old item.</summary>
    public ref T Slot => ref _slots[NextToWrite() & _mask];

    /// <summary>For the consumer.</summary>
    public bool IsEmpty =>
        _positions.Read == _positions.WrittenAsLastSeen && _positions.Read == (_positions.WrittenAsLastSeen = Written);

    public void Commit() => Volatile.Write(ref _positions.Written, NextToWrite() + 1);

    /// <summary>When the ring is full, the item is dropped and counted in <see cref="Overruns"/>.</summary>
    public bool TryWrite(in T item)
    {
        if (IsFull)
        {
            Volatile.Write(ref _positions.Overruns, _positions.Overruns + 1);
            return false;
        }

        Slot = item;
        Commit();
        return true;
    }

    /// <summary>For the consumer: the oldest item, valid until <see cref="Release"/>.</summary>
    public ref readonly T Peek() => ref _slots[NextToRead() & _mask];

    public void Release() => Volatile.Write(ref _positions.Read, NextToRead() + 1);

    public bool TryRead(out T item)
    {
        if (IsEmpty)
        {
            item = default;
            return false;
        }

        item = Peek();
        Release();
        return true;
    }

    private long NextToWrite() =>
        IsFull ? throw new InvalidOperationException("The ring is full.") : _positions.Written;

    private long NextToRead() => IsEmpty ? throw new InvalidOperationException("The ring is empty.") : _positions.Read;
}

/// <summary>Keeps each side's fields on a cache line of their own. A generic type cannot have an explicit layout.</summary>
[StructLayout(LayoutKind.Explicit, Size = 3 * LineBytes)]
internal struct RingPositions
{
    private const int LineBytes = 128;

    [FieldOffset(LineBytes)]
    public long Written;

    [FieldOffset(LineBytes + 8)]
    public long ReadAsLastSeen;

    [FieldOffset(LineBytes + 16)]
    public long Overruns;

    [FieldOffset(2 * LineBytes)]
    public long Read;

    [FieldOffset((2 * LineBytes) + 8)]
    public long WrittenAsLastSeen;
}
