using System.Text.Json.Serialization;

namespace EdgeEmo.Daemon.Contract;

/// <summary>One second of EEG from /signal, as the fitting view draws it.</summary>
/// <param name="T">As in the state.</param>
/// <param name="Channels">In the headset's order.</param>
/// <param name="Bands">From the slowest to the fastest.</param>
internal sealed record SignalFrame(long T, IReadOnlyList<ChannelTrace> Channels, IReadOnlyList<BandLevel> Bands);

/// <summary>One electrode's second.</summary>
/// <param name="Name">Its 10-10 name.</param>
/// <param name="X">Its place on the scalp, from left to right.</param>
/// <param name="Y">Its place on the scalp, from back to front.</param>
/// <param name="Usable">Whether it carried EEG.</param>
/// <param name="Microvolts">Its 128 samples, filtered to 1 to 35 Hz.</param>
internal sealed record ChannelTrace(
    string Name,
    double X,
    double Y,
    bool Usable,
    [property: JsonPropertyName("uv")] IReadOnlyList<int> Microvolts
);

/// <summary>One band's power.</summary>
/// <param name="Name">Such as alpha.</param>
/// <param name="LowHz">Its lower edge.</param>
/// <param name="HighHz">Its upper edge.</param>
/// <param name="SquareMicrovolts">As in the signals. Null for a second that is not usable.</param>
internal sealed record BandLevel(
    string Name,
    double LowHz,
    double HighHz,
    [property: JsonPropertyName("uv2")] double? SquareMicrovolts
);
