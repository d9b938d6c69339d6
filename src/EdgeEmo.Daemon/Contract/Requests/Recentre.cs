using System.Text.Json.Serialization;
using EdgeEmo.Daemon.Fields;

namespace EdgeEmo.Daemon.Contract;

/// <summary>A rest, whose EEG becomes the profile's new baseline.</summary>
internal sealed record RecentreRequest : IRequest<RecentreRequest>
{
    private const int MinSeconds = 20;

    /// <summary>The length of the rest. The default is 30.</summary>
    [Between(MinSeconds, TrialLength.MaxSeconds)]
    public int? Seconds { get; init; }

    public static RecentreRequest Read(FieldReader fields) =>
        new() { Seconds = fields.Integer("seconds", MinSeconds, TrialLength.MaxSeconds) };
}

/// <summary>The re-centring that has just begun.</summary>
/// <param name="Profile">The profile that it adapts.</param>
/// <param name="DurationSeconds">The length of the rest.</param>
internal sealed record RecentreReply(string Profile, [property: JsonPropertyName("duration_s")] int DurationSeconds);
