using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Daemon.Contract;

/// <summary>What requests have set: the pause, the wearer and the active profile.</summary>
/// <param name="Paused">While paused, nothing is classified, kept or recorded.</param>
/// <param name="Profile">The active profile's name, whether or not it exists yet. Empty for a guest.</param>
/// <param name="Profiles">The names of the stored profiles.</param>
/// <param name="Method">What the active profile was trained with. Null until it has been.</param>
/// <param name="Labels">The emotions that it can give.</param>
/// <param name="Trust">The verdict on it.</param>
/// <param name="Trials">How many trials it holds.</param>
/// <param name="Report">The report of its last training.</param>
/// <param name="Wearer">Who has the headset on. Null for a guest.</param>
/// <param name="WearerGuessed">The wearer was picked from the signal. A guest then means nobody known.</param>
/// <param name="CheckinDue">The profile is trained, and has had no calibration or check-in in this sitting.</param>
internal sealed record StatusMessage(
    bool Paused,
    string Profile,
    IReadOnlyList<string> Profiles,
    string? Method,
    IReadOnlyList<string> Labels,
    Trust Trust,
    int Trials,
    ReportMessage? Report,
    string? Wearer,
    bool WearerGuessed,
    bool CheckinDue
);
