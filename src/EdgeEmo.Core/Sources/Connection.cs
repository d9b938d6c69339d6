namespace EdgeEmo.Core.Sources;

/// <summary>How far a source has come on the way to delivering samples.</summary>
public enum Connection
{
    /// <summary>No USB receiver was found.</summary>
    NoDongle,

    /// <summary>There is a receiver, and this user may not open it.</summary>
    NoPermission,

    /// <summary>The receiver is open, and no headset sends to it.</summary>
    HeadsetOff,

    /// <summary>Reports arrive, and no known key decrypts them.</summary>
    UnknownKey,

    /// <summary>Samples are arriving.</summary>
    Streaming,
}
