using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Daemon.Contract;

/// <summary>What is said about one second, with or without a headset. The classify command prints it too.</summary>
/// <param name="T">The window's end in seconds of EEG, from 1. It stands still while no EEG arrives.</param>
/// <param name="Time">The machine's clock in UTC, which may be wrong. Null from classify.</param>
/// <param name="Emotion">The best label now. Null exactly when there is a reason.</param>
/// <param name="Valence">From -1 (unpleasant) to 1. Null if the calibration did not vary it.</param>
/// <param name="Arousal">From -1 (calm) to 1. Null if the calibration did not vary it.</param>
/// <param name="Happiness">-3, -2, -1, 1, 2 or 3, for 0 to 5 of the last five seconds with positive valence.</param>
/// <param name="Confidence">The emotion's score, from 0 to 1.</param>
/// <param name="Scores">From 0 to 1 for each label.</param>
/// <param name="Color">The palette's colour for this state, as #rrggbb.</param>
/// <param name="Quality">From 0 to 1, judged from the signal itself.</param>
/// <param name="Reason">Why there is no emotion.</param>
/// <param name="Trust">The verdict on the calibration in use, or unverified while the match is poor.</param>
/// <param name="Profile">The profile that gave the answer. Null when uncalibrated.</param>
/// <param name="Method">The method that gave the answer.</param>
/// <param name="Source">Where the EEG comes from, such as dongle, lsl, osc, file or sim.</param>
/// <param name="Match">Whether the signal is like the profile's. Null with no profile or no emotion.</param>
internal sealed record StateMessage(
    long T,
    string? Time,
    string? Emotion,
    double? Valence,
    double? Arousal,
    int? Happiness,
    double? Confidence,
    IReadOnlyDictionary<string, double?>? Scores,
    string? Color,
    double? Quality,
    Reason? Reason,
    Trust Trust,
    string? Profile,
    string Method,
    string Source,
    ProfileMatch? Match
);
