using System.Numerics;

namespace EdgeEmo.Core.Signal;

/// <summary>
/// A lock-free queue from exactly one producer thread to exactly one consumer thread. Each side publishes its position
/// with a release store and reads the other's with an acquire load, so slots are handed over whole on ARM's weak memory
/// model too.
/// </summary>
public sealed class SpscRing<T>
    where T : struct
{
    private readonly T[] _slots;
    private readonly int _mask;
    private RingPositions _positions;

    /// <summary>An empty ring that holds this many items, one or more. Nothing is allocated after this.</summary>
    public SpscRing(int capacity)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(capacity);
        Capacity = capacity;
        _slots = new T[BitOperations.RoundUpToPowerOf2((uint)capacity)];
        _mask = _slots.Length - 1;
    }

    /// <summary>The most items that can wait.</summary>
    public int Capacity { get; }

    /// <summary>
    /// Items written since the start. The totals and <see cref="Count"/> may be read from any thread.
    /// </summary>
    public long Written => Volatile.Read(ref _positions.Written);

    /// <summary>Items released since the start.</summary>
    public long Read => Volatile.Read(ref _positions.Read);

    /// <summary>Items that <see cref="TryWrite"/> has dropped since the start.</summary>
    public long Overruns => Volatile.Read(ref _positions.Overruns);

    /// <summary>Items that are waiting. It may be out of date at once.</summary>
    public int Count
    {
        get
        {
            var read = Read;
            return (int)Math.Min(Written - read, Capacity);
        }
    }

    /// <summary>For the producer: whether there is no free slot.</summary>
    public bool IsFull
    {
        get
        {
            // The consumer's cache line is read only when what was last seen of it leaves no room.
            if (_positions.Written - _positions.ReadAsLastSeen < Capacity)
            {
                return false;
            }

            _positions.ReadAsLastSeen = Read;
            return _positions.Written - _positions.ReadAsLastSeen >= Capacity;
        }
    }

    /// <summary>
    /// For the producer: the slot to fill in place before <see cref="Commit"/>. It still holds an old item.
    /// </summary>
    public ref T Slot => ref _slots[NextToWrite() & _mask];

    /// <summary>For the consumer: whether no item is waiting.</summary>
    public bool IsEmpty
    {
        get
        {
            if (_positions.Read != _positions.WrittenAsLastSeen)
            {
                return false;
            }

            _positions.WrittenAsLastSeen = Written;
            return _positions.Read == _positions.WrittenAsLastSeen;
        }
    }

    /// <summary>For the producer: hands the <see cref="Slot"/> to the consumer. The ring must not be full.</summary>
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

    /// <summary>For the consumer: gives the oldest item's slot back. The ring must not be empty.</summary>
    public void Release() => Volatile.Write(ref _positions.Read, NextToRead() + 1);

    /// <summary>For the consumer: copies the oldest item out and releases it. False when the ring is empty.</summary>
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

    private long NextToWrite()
    {
        if (IsFull)
        {
            throw new InvalidOperationException("The ring is full.");
        }

        return _positions.Written;
    }

    private long NextToRead()
    {
        if (IsEmpty)
        {
            throw new InvalidOperationException("The ring is empty.");
        }

        return _positions.Read;
    }
}
