using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods.Tangent;

/// <summary>
/// Four symmetric matrices at once, one in each lane, stored as the lower triangle row by row.
/// No step branches on a value, so SSE and NEON run the same code on all four.
/// </summary>
internal static class Packed
{
    public static int Length(int size) => (size * (size + 1)) >> 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int IndexOf(int row, int column) => row >= column ? Length(row) + column : Length(column) + row;

    public static Span<Vector4> Vectors(Span<float> values) => MemoryMarshal.Cast<float, Vector4>(values);

    public static Span<float> Floats(Span<Vector4> vectors) => MemoryMarshal.Cast<Vector4, float>(vectors);

    public static Vector4 Trace(ReadOnlySpan<Vector4> matrix, int size)
    {
        var sum = Vector4.Zero;
        for (var i = 0; i < size; i++)
        {
            sum += matrix[IndexOf(i, i)];
        }

        return sum;
    }

    public static void AddToDiagonal(Span<Vector4> matrix, int size, Vector4 amount)
    {
        for (var i = 0; i < size; i++)
        {
            matrix[IndexOf(i, i)] += amount;
        }
    }

    public static void ScaleOffDiagonal(Span<Vector4> matrix, int size, float factor)
    {
        for (var i = 1; i < size; i++)
        {
            foreach (ref var value in matrix.Slice(Length(i), i))
            {
                value *= factor;
            }
        }
    }

    /// <summary>
    /// The sweep operator on the rows whose bit is set in <paramref name="pivots"/>, which must form a definite block.
    /// That block becomes minus its inverse, and the block of the other rows becomes its Schur complement.
    /// </summary>
    /// <param name="column">Scratch space, as long as the matrix has rows.</param>
    public static void Sweep(Span<Vector4> matrix, ulong pivots, Span<Vector4> column)
    {
        for (var pivot = 0; pivot < column.Length; pivot++)
        {
            if (!pivots.Has(pivot))
            {
                continue;
            }

            // The pivot's values lie along its row as far as the diagonal, and from there down its column.
            var at = Length(pivot);
            for (var i = 0; i < column.Length; i++)
            {
                column[i] = matrix[at];
                matrix[at] = Vector4.Zero;
                at += i < pivot ? 1 : i + 1;
            }

            // With the pivot's row cleared and -1 in its place, one rank-one update also writes that row's new values.
            var reciprocal = -Vector4.One / column[pivot];
            column[pivot] = -Vector4.One;
            AddOuterProduct(matrix, column, reciprocal);
        }
    }

    /// <summary>Replaces A with S A S. <paramref name="outer"/> is the symmetric S, stored whole.</summary>
    /// <param name="scratch">One row longer than <paramref name="outer"/>.</param>
    public static void Sandwich(Span<Vector4> matrix, ReadOnlySpan<Vector4> outer, int size, Span<Vector4> scratch)
    {
        var whole = scratch[..outer.Length];
        var product = scratch[outer.Length..];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                whole[(i * size) + j] = matrix[Length(i) + j];
                whole[(j * size) + i] = matrix[Length(i) + j];
            }
        }

        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                product[j] = Dot(outer.Slice(i * size, size), whole.Slice(j * size, size));
            }

            for (var j = 0; j <= i; j++)
            {
                matrix[Length(i) + j] = Dot(product[..size], outer.Slice(j * size, size));
            }
        }
    }

    // Two rows a turn: they are short, so starting a row costs as much as finishing it.
    private static void AddOuterProduct(Span<Vector4> matrix, ReadOnlySpan<Vector4> column, Vector4 scale)
    {
        if (column.Length % 2 == 1)
        {
            matrix[0] += column[0] * scale * column[0];
        }

        for (var i = column.Length % 2; i < column.Length; i += 2)
        {
            var upperFactor = column[i] * scale;
            var lowerFactor = column[i + 1] * scale;
            var source = column[..(i + 1)];
            var upper = matrix.Slice(Length(i), source.Length);
            var lower = matrix.Slice(Length(i) + source.Length, source.Length);
            for (var j = 0; j < source.Length; j++)
            {
                var value = source[j];
                upper[j] = Vector4.MultiplyAddEstimate(upperFactor, value, upper[j]);
                lower[j] = Vector4.MultiplyAddEstimate(value, lowerFactor, lower[j]);
            }

            matrix[Length(i) + (2 * source.Length)] += lowerFactor * column[i + 1];
        }
    }

    private static Vector4 Dot(ReadOnlySpan<Vector4> left, ReadOnlySpan<Vector4> right)
    {
        var sum = Vector4.Zero;
        for (var i = 0; i < left.Length; i++)
        {
            sum = Vector4.MultiplyAddEstimate(left[i], right[i], sum);
        }

        return sum;
    }
}
