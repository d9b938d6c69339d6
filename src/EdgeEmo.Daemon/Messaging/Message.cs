using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Messaging;

/// <param name="Topic">The whole topic.</param>
/// <param name="Subtopic">What follows <c>edgeemo/&lt;device&gt;/</c>. Null for another device's topic.</param>
/// <param name="Timestamp">When it was published, on the monotonic clock.</param>
/// <param name="OnReceipt">Called when the broker says that it has retained it, or given it to a subscriber.</param>
internal sealed record Message(
    string Topic,
    string? Subtopic,
    ReadOnlyMemory<byte> Payload,
    Delivery Delivery,
    long Timestamp,
    Action? OnReceipt = null
);
