namespace EdgeEmo.Storage.Studies;

/// <summary>Where a time of day came from.</summary>
public enum TimeSource
{
    /// <summary>Nothing says, as in a recording of release 0.1.0.</summary>
    Unknown,

    /// <summary>The system's clock, which nothing had set. It may be wrong by any amount.</summary>
    Unsynchronised,

    /// <summary>A phone, or whatever else sent the action <c>clock</c>.</summary>
    Phone,

    /// <summary>The system's clock, after a time server had set it.</summary>
    Synchronised,
}
