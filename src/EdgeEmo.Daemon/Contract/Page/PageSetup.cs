namespace EdgeEmo.Daemon.Contract;

/// <summary>The first event of /events: what the page must know of this daemon.</summary>
/// <param name="Device">The name in the topics.</param>
/// <param name="Actions">Those that the page may ask for.</param>
/// <param name="Labels">The configured calibration's emotions.</param>
/// <param name="Rounds">How often each of them comes.</param>
/// <param name="Seconds">The length of a trial.</param>
/// <param name="RestSeconds">The rest before each trial.</param>
/// <param name="AskRatings">Whether each trial is rated.</param>
/// <param name="Palette">Nine colours: low, middle and high valence, each at low, middle and high arousal.</param>
/// <param name="HasHotspot">Whether /wifi is worth asking.</param>
/// <param name="Presets">Every preset of a calibration.</param>
/// <param name="RoundsNeeded">The fewest rounds that can be verified, for 0, 1, 2 and more labels.</param>
/// <param name="UploadBytes">The largest file that may be added, for each kind of media that may.</param>
internal sealed record PageSetup(
    string Device,
    IReadOnlyList<string> Actions,
    IReadOnlyList<string> Labels,
    int Rounds,
    int Seconds,
    int RestSeconds,
    bool AskRatings,
    IReadOnlyList<string> Palette,
    bool HasHotspot,
    IReadOnlyList<PagePreset> Presets,
    IReadOnlyList<int> RoundsNeeded,
    IReadOnlyDictionary<string, long> UploadBytes
);
