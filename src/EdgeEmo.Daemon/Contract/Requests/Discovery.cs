using EdgeEmo.Daemon.Fields;

namespace EdgeEmo.Daemon.Contract;

/// <summary>With no field, Home Assistant is told of the device again.</summary>
internal sealed record DiscoveryRequest : IRequest<DiscoveryRequest>
{
    /// <summary>Take the device out of Home Assistant until the next start or discovery request.</summary>
    public bool? Clear { get; init; }

    public static DiscoveryRequest Read(FieldReader fields) => new() { Clear = fields.Flag("clear") };
}

/// <summary>What discovery did.</summary>
/// <param name="Topic">The topic on which Home Assistant is told.</param>
/// <param name="Cleared">Whether the device was taken away.</param>
internal sealed record DiscoveryReply(string Topic, bool Cleared);
