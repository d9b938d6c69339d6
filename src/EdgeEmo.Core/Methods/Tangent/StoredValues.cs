using System.Runtime.InteropServices;

namespace EdgeEmo.Core.Methods.Tangent;

/// <summary>
/// Checked reading of a stored classifier. Arrays are stored as they lie in memory: every target is little-endian.
/// </summary>
internal static class StoredValues
{
    public static int ReadCount(this BinaryReader reader, int least, int most)
    {
        var count = reader.ReadArray<int>(1)[0];
        if (count < least || count > most)
        {
            throw Damaged($"{count} stands where {least} to {most} belongs");
        }

        return count;
    }

    public static float[] ReadFinite(this BinaryReader reader, int length)
    {
        var values = reader.ReadArray<float>(length);
        if (!values.All(float.IsFinite))
        {
            throw Damaged("a value is not a number");
        }

        return values;
    }

    public static T[] ReadArray<T>(this BinaryReader reader, int length)
        where T : unmanaged
    {
        var values = new T[length];
        var bytes = MemoryMarshal.AsBytes(values.AsSpan());
        if (reader.BaseStream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
        {
            throw Damaged("it ends early");
        }

        return values;
    }

    public static void WriteArray<T>(this BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged => writer.Write(MemoryMarshal.AsBytes(values));

    private static InvalidDataException Damaged(string why) =>
        new($"The model is damaged or from another release: {why}.");
}
