namespace EdgeEmo.Daemon.Contract;

/// <summary>The headset's own measure of how well an electrode touches the skin.</summary>
internal enum Contact
{
    None,
    Bad,
    Poor,
    Good,
}

/// <summary>The connection to the headset. It is sent when something changes.</summary>
/// <param name="Connected">Whether EEG is arriving.</param>
/// <param name="Connection">Streaming, or the source's word for why not.</param>
/// <param name="Message">While not streaming: what is wrong and what to do about it.</param>
/// <param name="Model">The headset's model. It is kept while the headset is off.</param>
/// <param name="Experimental">The driver for this model has not been checked on a real capture.</param>
/// <param name="RateHz">Samples a second.</param>
/// <param name="Battery">In percent, where the scale is known.</param>
/// <param name="BatteryRaw">The headset's own reading.</param>
/// <param name="Contact">For each electrode. Null where it is not known.</param>
/// <param name="LossPercent">Samples lost over the last 10 s of EEG.</param>
/// <param name="LostSamples">Since the source started.</param>
/// <param name="RepeatedReports">Since the source started.</param>
internal sealed record HeadsetMessage(
    bool Connected,
    string Connection,
    string? Message,
    string? Model,
    bool Experimental,
    double? RateHz,
    int? Battery,
    int? BatteryRaw,
    IReadOnlyDictionary<string, Contact?> Contact,
    double LossPercent,
    long LostSamples,
    long RepeatedReports
);
