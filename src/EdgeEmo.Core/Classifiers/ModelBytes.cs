namespace EdgeEmo.Core.Classifiers;

/// <summary>
/// Reads the numbers of a stored model without trusting them. A failure is an <see cref="InvalidDataException"/>.
/// </summary>
internal static class ModelBytes
{
    public static int Integer(BinaryReader reader, int least, int most)
    {
        RequireBytes(reader, sizeof(int));
        var value = reader.ReadInt32();
        if (value < least || value > most)
        {
            throw Damaged($"{value} stands where {least} to {most} belongs");
        }

        return value;
    }

    public static int[] Integers(BinaryReader reader, int count, int least, int most)
    {
        RequireBytes(reader, (long)count * sizeof(int));
        var values = new int[count];
        for (var i = 0; i < count; i++)
        {
            values[i] = Integer(reader, least, most);
        }

        return values;
    }

    public static float[] Floats(BinaryReader reader, long count)
    {
        RequireBytes(reader, count * sizeof(float));
        var values = new float[count];
        foreach (ref var value in values.AsSpan())
        {
            value = reader.ReadSingle();
        }

        if (!Array.TrueForAll(values, float.IsFinite))
        {
            throw Damaged("a number is not finite");
        }

        return values;
    }

    public static byte[] Bytes(BinaryReader reader, long count)
    {
        RequireBytes(reader, count);
        return reader.ReadBytes((int)count);
    }

    public static void Write(BinaryWriter writer, params ReadOnlySpan<int> values)
    {
        foreach (var value in values)
        {
            writer.Write(value);
        }
    }

    public static void Write(BinaryWriter writer, params ReadOnlySpan<float> values)
    {
        foreach (var value in values)
        {
            writer.Write(value);
        }
    }

    public static InvalidDataException Damaged(string what) => new($"The model is damaged: {what}.");

    // Checked before allocating, so that a damaged count cannot ask for gigabytes.
    private static void RequireBytes(BinaryReader reader, long count)
    {
        if (count > reader.BaseStream.Length - reader.BaseStream.Position)
        {
            throw Damaged("it ends early");
        }
    }
}
