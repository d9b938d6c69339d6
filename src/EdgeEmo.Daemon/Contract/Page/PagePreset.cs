using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Methods.Published;

namespace EdgeEmo.Daemon.Contract;

/// <summary>A preset, as the form of a calibration shows it.</summary>
/// <param name="Name">What a request to calibrate calls it.</param>
/// <param name="Method">The method that it trains.</param>
/// <param name="Labels">Its emotions.</param>
/// <param name="Rounds">How often each of them comes.</param>
/// <param name="Seconds">The length of a trial.</param>
/// <param name="RestSeconds">The rest before each trial.</param>
/// <param name="AskRatings">Whether each trial is rated.</param>
/// <param name="Tasks">The labels that are brought about by a task.</param>
internal sealed record PagePreset(
    string Name,
    string Method,
    IReadOnlyList<string> Labels,
    int Rounds,
    int Seconds,
    int RestSeconds,
    bool AskRatings,
    IReadOnlyDictionary<string, EvokingTask> Tasks
)
{
    public static PagePreset Of(CalibrationPreset preset) =>
        new(
            preset.Name,
            preset.Method,
            preset.Labels,
            preset.Rounds,
            preset.Seconds,
            preset.RestSeconds,
            preset.AsksRatings,
            preset.Tasks
        );
}
