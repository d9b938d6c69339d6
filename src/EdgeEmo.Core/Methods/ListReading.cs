namespace EdgeEmo.Core.Methods;

internal static class ListReading
{
    /// <summary>Reads this many items, one after the other.</summary>
    public static T[] ReadEach<T>(this BinaryReader reader, int count, Func<BinaryReader, T> readOne)
    {
        var items = new T[count];
        for (var i = 0; i < count; i++)
        {
            items[i] = readOne(reader);
        }

        return items;
    }
}
