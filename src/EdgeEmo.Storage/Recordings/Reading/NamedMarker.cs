using EdgeEmo.Core.Sources;

namespace EdgeEmo.Storage.Recordings.Reading;

/// <summary>A marker as Emotiv's programs give it: with a name, a value or both.</summary>
internal sealed record NamedMarker(double AtSeconds, string Name, string Value, double? Seconds)
{
    /// <summary>A name stands alone, unless it comes with several values, which must then be kept apart.</summary>
    public static List<Marker> ToMarkers(IReadOnlyList<NamedMarker> named)
    {
        var valuesByName = named.DistinctBy(each => (each.Name, each.Value)).CountBy(each => each.Name).ToDictionary();
        string TextOf(NamedMarker marker) =>
            marker.Name.Length > 0 && valuesByName[marker.Name] == 1
                ? marker.Name
                : $"{marker.Name} {marker.Value}".Trim();

        return [.. named.Select(marker => new Marker(marker.AtSeconds, TextOf(marker), marker.Seconds))];
    }
}
