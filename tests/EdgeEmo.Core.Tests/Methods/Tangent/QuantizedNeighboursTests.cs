using EdgeEmo.Core.Methods.Tangent;

namespace EdgeEmo.Core.Tests.Methods.Tangent;

public sealed class QuantizedNeighboursTests
{
    [Fact]
    public void VotesEqualThoseOfSortingEveryDistance()
    {
        var random = new Random(1);
        for (var run = 0; run < 300; run++)
        {
            // A narrow range makes ties, and the full one makes the largest distances.
            var range = run % 2 == 0 ? 2 : 127;
            sbyte[] Draw(int count) =>
                [.. Enumerable.Range(0, count).Select(_ => (sbyte)random.Next(-range, range + 1))];
            int[] sizes = [1 + random.Next(128), .. Enumerable.Range(0, random.Next(16)).Select(_ => random.Next(40))];
            var labels = sizes.SelectMany((size, label) => Enumerable.Repeat(label, size)).ToArray();
            var query = Draw(random.Next(16));
            var coordinates = query.Select(_ => Draw(labels.Length)).ToArray();
            var neighbours = 1 + random.Next(labels.Length);
            var knn = new QuantizedNeighbours(sizes, coordinates, neighbours);
            var shares = new float[sizes.Length];

            knn.Vote(query, new int[knn.ScratchLength], shares);

            var distances = labels
                .Select(
                    (_, point) => query.Select((value, axis) => Math.Pow(value - coordinates[axis][point], 2)).Sum()
                )
                .ToArray();
            var reach = distances.Order().ElementAt(neighbours - 1) + 1;
            var votes = sizes
                .Select(
                    (size, label) =>
                        distances.Where((_, point) => labels[point] == label).Sum(d => Math.Max(0, reach - d) / size)
                )
                .ToArray();
            Assert.Equal(votes.Select(vote => (float)(vote / votes.Sum())), shares, (left, right) =>
                Math.Abs(left - right) < 1e-5
            );
        }
    }

    [Theory]
    [InlineData(1e9f, 127)]
    [InlineData(-1e9f, -127)]
    [InlineData(-3.6f, -4)]
    public void ValuesRoundToTheGridAndSaturateAtItsEdge(float value, int expected) =>
        Assert.Equal(expected, QuantizedNeighbours.Quantize(value));
}
