using System.Numerics;
using EdgeEmo.Core.Methods.Tangent;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEmo.Core.Tests.Methods.Tangent;

public sealed class PackedTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(14)]
    [InlineData(64)]
    public void SweepingEveryRowInvertsEachLane(int size)
    {
        var matrices = Definite(size, seed: size);
        var packed = Pack(matrices);
        Packed.Sweep(packed, ulong.MaxValue, new Vector4[size]);
        AssertClose(Pack([.. matrices.Select(matrix => -matrix.Inverse())]), packed);
    }

    [Fact]
    public void SweepingTheLastRowsOfAnInverseLeavesTheInverseOfTheFirst()
    {
        var matrices = Definite(6, seed: 1);
        var packed = Pack([.. matrices.Select(matrix => matrix.Inverse())]);
        Packed.Sweep(packed, 0b110000, new Vector4[6]);
        AssertClose(
            Pack([.. matrices.Select(matrix => matrix.SubMatrix(0, 4, 0, 4).Inverse())]),
            packed[..Packed.Length(4)]
        );
    }

    [Fact]
    public void SandwichMultipliesOnBothSides()
    {
        var inner = Definite(7, seed: 2);
        var outer = Definite(7, seed: 3);
        var packed = Pack(inner);
        var packedOuter = Pack(outer);
        Packed.Sandwich(
            packed,
            [.. Enumerable.Range(0, 49).Select(i => packedOuter[Packed.IndexOf(i / 7, i % 7)])],
            7,
            new Vector4[56]
        );
        AssertClose(Pack([.. inner.Zip(outer, (a, s) => s * a * s)]), packed);
    }

    private static Matrix<double>[] Definite(int size, int seed)
    {
        var random = new Random(seed);
        return
        [
            .. Enumerable
                .Range(0, 4)
                .Select(_ => Matrix<double>.Build.Dense(size, 3 * size, (_, _) => random.NextDouble() - 0.5))
                .Select(samples => samples.TransposeAndMultiply(samples)),
        ];
    }

    private static Vector4[] Pack(Matrix<double>[] lanes) =>
        [
            .. from row in Enumerable.Range(0, lanes[0].RowCount)
            from column in Enumerable.Range(0, row + 1)
            select new Vector4([.. lanes.Select(lane => (float)lane[row, column])]),
        ];

    private static void AssertClose(Vector4[] expected, Vector4[] actual)
    {
        var tolerance = 1e-4f * expected.Max(value => value.Length());
        Assert.Equal(expected, actual, (left, right) => Vector4.Distance(left, right) < tolerance);
    }
}
