namespace EdgeEmo.Daemon.Messaging;

/// <param name="Topic">The whole topic.</param>
/// <param name="Subtopic">What follows <c>edgeemo/&lt;device&gt;/</c>; null for another device's topic.</param>
/// <param name="Timestamp">When it was published, on the monotonic clock.</param>
internal sealed record Message(
    string Topic,
    string? Subtopic,
    ReadOnlyMemory<byte> Payload,
    Delivery Delivery,
    long Timestamp
);

internal enum Delivery
{
    /// <summary>True only now: dropped if it cannot be sent promptly.</summary>
    Fresh,

    /// <summary>Sent however long it waited, but not kept through an outage.</summary>
    Event,

    /// <summary>Holds until it is replaced: retained by the broker, and sent again on every connection.</summary>
    Retained,
}
