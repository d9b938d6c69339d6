namespace EdgeEmo.Devices.Lsl;

/// <summary>Which stream of EEG to read, and what it does not say itself.</summary>
/// <param name="Name">Null takes the one stream whose type is EEG.</param>
/// <param name="Channels">Names in place of the stream's labels.</param>
/// <param name="RateHz">In place of the stream's own.</param>
internal sealed record LslOptions(
    LslNetwork Network,
    string? Name = null,
    IReadOnlyList<string>? Channels = null,
    double? RateHz = null
);
