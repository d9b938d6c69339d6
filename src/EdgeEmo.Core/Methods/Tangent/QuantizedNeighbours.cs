using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EdgeEmo.Core.Methods.Tangent;

/// <summary>Nearest neighbours among int8 points, in integer arithmetic: the same votes on every processor.</summary>
internal sealed class QuantizedNeighbours
{
    /// <summary>
    /// More seconds than this still shape the axes, but add nothing to the vote, so a live second's cost is bounded.
    /// </summary>
    public const int MostPointsPerClass = 128;

    private const int Block = 16;

    private readonly int[] _classSizes;
    private readonly sbyte[][] _coordinates;
    private readonly int _count;
    private readonly int _neighbours;

    /// <param name="coordinates">
    /// For each axis, the points of the first class, then those of the second, and so on.
    /// </param>
    public QuantizedNeighbours(int[] classSizes, sbyte[][] coordinates, int neighbours)
    {
        _classSizes = classSizes;
        _count = classSizes.Sum();
        _neighbours = Math.Min(neighbours, _count);
        _coordinates = [.. coordinates.Select(axis => (sbyte[])[.. axis, .. new sbyte[ScratchLength - _count]])];
    }

    public int ScratchLength => (_count + Block - 1) / Block * Block;

    public static sbyte Quantize(float value) => (sbyte)Math.Clamp(MathF.Round(value), -sbyte.MaxValue, sbyte.MaxValue);

    public static QuantizedNeighbours Read(BinaryReader reader, int axes)
    {
        var classSizes = new int[reader.ReadCount(1, Limits.Labels)];
        for (var i = 0; i < classSizes.Length; i++)
        {
            classSizes[i] = reader.ReadCount(0, MostPointsPerClass);
        }

        var neighbours = reader.ReadCount(1, classSizes.Sum());
        var coordinates = reader.ReadEach(axes, source => source.ReadArray<sbyte>(classSizes.Sum()));
        return new QuantizedNeighbours(classSizes, coordinates, neighbours);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(_classSizes.Length);
        writer.WriteArray<int>(_classSizes);
        writer.Write(_neighbours);
        foreach (var axis in _coordinates)
        {
            writer.WriteArray<sbyte>(axis.AsSpan(0, _count));
        }
    }

    /// <summary>
    /// Each neighbour votes by how much nearer it is than the last one, and each class has the same weight in all.
    /// </summary>
    public void Vote(ReadOnlySpan<sbyte> query, Span<int> scratch, Span<float> shares)
    {
        var distances = scratch[..ScratchLength];
        Measure(query, MemoryMarshal.Cast<int, Vector128<uint>>(distances));
        distances[_count..].Fill(int.MaxValue);
        var farthest = query.Length * byte.MaxValue * byte.MaxValue;
        var reach = 1 + NeighbourDistance(MemoryMarshal.Cast<int, Vector128<int>>(distances), farthest);
        var total = 0f;
        for (var i = 0; i < _classSizes.Length; i++)
        {
            var votes = 0;
            foreach (var distance in distances[.._classSizes[i]])
            {
                // The margin where it is positive, without a branch, which would be guessed wrongly half the time.
                var margin = reach - distance;
                votes += margin & ~(margin >> 31);
            }

            distances = distances[_classSizes[i]..];
            shares[i] = (float)votes / Math.Max(1, _classSizes[i]);
            total += shares[i];
        }

        foreach (ref var share in shares[.._classSizes.Length])
        {
            share /= total;
        }
    }

    private void Measure(ReadOnlySpan<sbyte> query, Span<Vector128<uint>> distances)
    {
        distances.Clear();
        for (var axis = 0; axis < query.Length; axis++)
        {
            var target = Vector128.Create((short)query[axis]);
            var at = 0;
            foreach (var block in MemoryMarshal.Cast<sbyte, Vector128<sbyte>>(_coordinates[axis].AsSpan()))
            {
                // A difference is at most 255, so its square fits 16 bits without a sign.
                var low = Vector128.WidenLower(block) - target;
                var high = Vector128.WidenUpper(block) - target;
                var lowSquares = (low * low).AsUInt16();
                var highSquares = (high * high).AsUInt16();
                distances[at] += Vector128.WidenLower(lowSquares);
                distances[at + 1] += Vector128.WidenUpper(lowSquares);
                distances[at + 2] += Vector128.WidenLower(highSquares);
                distances[at + 3] += Vector128.WidenUpper(highSquares);
                at += 4;
            }
        }
    }

    // Bisects on the distance itself: counting is all vector work, where a heap or a sort would branch on every point.
    private int NeighbourDistance(ReadOnlySpan<Vector128<int>> distances, int farthest)
    {
        var nearest = 0;
        while (nearest < farthest)
        {
            var middle = (nearest + farthest) / 2;
            var limit = Vector128.Create(middle + 1);
            var within = Vector128<int>.Zero;
            foreach (var four in distances)
            {
                // A true comparison is -1.
                within -= Vector128.LessThan(four, limit);
            }

            if (Vector128.Sum(within) >= _neighbours)
            {
                farthest = middle;
            }
            else
            {
                nearest = middle + 1;
            }
        }

        return nearest;
    }
}
