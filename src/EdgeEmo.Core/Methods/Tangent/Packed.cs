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

    /// <summary>Over all lanes. Unlike the library's it keeps two sums, so that it waits half as long.</summary>
    public static float Dot(Span<float> left, Span<float> right)
    {
        var lefts = Vectors(left);
        var rights = Vectors(right)[..lefts.Length];
        var even = lefts.Length % 2 == 1 ? lefts[^1] * rights[^1] : Vector4.Zero;
        var odd = Vector4.Zero;
        for (var i = 1; i < lefts.Length; i += 2)
        {
            even = Vector4.MultiplyAddEstimate(lefts[i - 1], rights[i - 1], even);
            odd = Vector4.MultiplyAddEstimate(lefts[i], rights[i], odd);
        }

        return Vector4.Sum(even + odd);
    }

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
            MultiplyRows(whole, outer.Slice(i * size, size), product[..size]);
            MultiplyRows(outer, product[..size], matrix.Slice(Length(i), i + 1));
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

    /// <summary>Multiplies the first rows of a whole matrix by a vector, as many as there is room for.</summary>
    private static void MultiplyRows(ReadOnlySpan<Vector4> whole, ReadOnlySpan<Vector4> vector, Span<Vector4> products)
    {
        // Three rows a turn share each value of the vector. The last row stands in for those past the end.
        var size = vector.Length;
        for (var first = 0; first < products.Length; first += 3)
        {
            var second = Math.Min(first + 1, products.Length - 1);
            var third = Math.Min(first + 2, products.Length - 1);
            var firstRow = whole.Slice(first * size, size);
            var secondRow = whole.Slice(second * size, size);
            var thirdRow = whole.Slice(third * size, size);
            var (firstSum, secondSum, thirdSum) = (Vector4.Zero, Vector4.Zero, Vector4.Zero);
            for (var i = 0; i < vector.Length; i++)
            {
                var value = vector[i];
                firstSum = Vector4.MultiplyAddEstimate(firstRow[i], value, firstSum);
                secondSum = Vector4.MultiplyAddEstimate(secondRow[i], value, secondSum);
                thirdSum = Vector4.MultiplyAddEstimate(thirdRow[i], value, thirdSum);
            }

            (products[first], products[second], products[third]) = (firstSum, secondSum, thirdSum);
        }
    }
}
