namespace EdgeEmo.Core.Classifiers;

/// <summary>Each class scores its share of the nearest stored seconds.</summary>
/// <param name="classes">The class of each stored second.</param>
internal abstract class NearestNeighbours(Shape shape, int neighbours, int[] classes) : Classifier(shape)
{
    public const int MostNeighbours = 255;

    protected interface IQuery
    {
        float DistanceTo(int point);
    }

    public static NearestNeighbours Fit(Samples samples, Layout layout, int neighbours)
    {
        var shape = Shape.Of(layout, samples);
        int[] classes = [.. samples.All.Select(sample => sample.Class)];
        neighbours = Math.Min(neighbours, classes.Length);
        return layout == Layout.QuantizedCanberraKnn
            ? QuantizedKnn.Fit(shape, neighbours, classes, samples)
            : new FloatKnn(shape, neighbours, classes, [.. samples.All.SelectMany(sample => sample.Features)]);
    }

    public static NearestNeighbours Read(BinaryReader reader, Shape shape)
    {
        var count = ModelBytes.Integer(reader, 1, int.MaxValue);
        var neighbours = ModelBytes.Integer(reader, 1, Math.Min(count, MostNeighbours));
        var classes = ModelBytes.Integers(reader, count, 0, shape.ClassCount - 1);
        var valueCount = (long)count * shape.FeatureCount;
        if (shape.Layout != Layout.QuantizedCanberraKnn)
        {
            return new FloatKnn(shape, neighbours, classes, ModelBytes.Floats(reader, valueCount));
        }

        var centres = ModelBytes.Floats(reader, shape.FeatureCount);
        var codes = ModelBytes.Bytes(reader, valueCount);
        return new QuantizedKnn(shape, neighbours, classes, centres, codes);
    }

    protected void Vote<TQuery>(TQuery query, Span<float> scores)
        where TQuery : IQuery, allows ref struct
    {
        Span<float> distances = stackalloc float[neighbours];
        Span<int> voters = stackalloc int[neighbours];
        distances.Fill(float.PositiveInfinity);
        voters.Fill(classes[0]);
        for (var point = 0; point < classes.Length; point++)
        {
            var distance = query.DistanceTo(point);
            if (distance < distances[^1])
            {
                // The nearest so far stay sorted: farther ones move back to make room.
                var rank = distances.Length - 1;
                while (rank > 0 && distance < distances[rank - 1])
                {
                    distances[rank] = distances[rank - 1];
                    voters[rank] = voters[rank - 1];
                    rank--;
                }

                distances[rank] = distance;
                voters[rank] = classes[point];
            }
        }

        foreach (var voter in voters)
        {
            scores[voter] += 1f / neighbours;
        }
    }

    protected override void WriteBody(BinaryWriter writer)
    {
        ModelBytes.Write(writer, classes.Length, neighbours);
        ModelBytes.Write(writer, classes);
    }
}
