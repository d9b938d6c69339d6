using System.Collections.ObjectModel;

namespace EdgeEmo.Core.Methods.Published;

/// <summary>A named schedule with its method: those of the papers, and <c>everyday</c>.</summary>
/// <param name="Name">What a request to calibrate calls it.</param>
/// <param name="Method">The name of the method that it trains.</param>
/// <param name="Labels">The emotions that are cued.</param>
/// <param name="Rounds">How often each label is recorded.</param>
/// <param name="Seconds">The length of one trial.</param>
/// <param name="RestSeconds">The pause between trials.</param>
/// <param name="AsksRatings">Whether the wearer rates each trial.</param>
public sealed record CalibrationPreset(
    string Name,
    string Method,
    IReadOnlyList<string> Labels,
    int Rounds,
    int Seconds,
    int RestSeconds,
    bool AsksRatings
)
{
    /// <summary>The labels that are brought about by a task. The others are recalled.</summary>
    public IReadOnlyDictionary<string, EvokingTask> Tasks { get; init; } =
        ReadOnlyDictionary<string, EvokingTask>.Empty;

    /// <summary>One or more for each published method, and then <c>everyday</c>.</summary>
    public static IReadOnlyList<CalibrationPreset> All { get; } =
    [
        new(
            "sarno",
            "fft-knn",
            ["bored", "sad", "stressed", "quiet", "neutral", "aroused", "calm", "happy", "excited"],
            Rounds: 6,
            Seconds: 5,
            RestSeconds: 5,
            AsksRatings: true
        ),
        new(
            "murugappan",
            "wavelet-knn",
            ["disgust", "happy", "surprise", "fear", "neutral"],
            Rounds: 5,
            Seconds: 30,
            RestSeconds: 10,
            AsksRatings: false
        ),
        new(
            "jatupaiboon",
            "wavelet-svm",
            ["happy", "unhappy"],
            Rounds: 5,
            Seconds: 60,
            RestSeconds: 12,
            AsksRatings: false
        ),
        Liu("liu-music", ["sad", "pleasant", "fear", "happy", "angry"], seconds: 60, restSeconds: 60),
        Liu("liu-sounds", ["neutral", "pleasant", "happy", "sad", "fear"], seconds: 36, restSeconds: 6),
        Mehmood("mehmood", ["happy", "calm", "neutral", "sad", "scared"]),
        Mehmood("mehmood-4", ["happy", "calm", "sad", "scared"]),
        Mehmood("mehmood-3", ["happy", "neutral", "sad"]),
        Mehmood("mehmood-2", ["happy", "sad"]),
        Everyday(),
    ];

    /// <summary>
    /// The preset with this name, in any letter case. Any other name is an <see cref="InputException"/>.
    /// </summary>
    public static CalibrationPreset Named(string name) =>
        All.FirstOrDefault(preset => preset.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"{Names.Quote(name)} is not a preset: use {string.Join(", ", All.Select(preset => preset.Name))}."
        );

    // Many short rounds, because a verdict gains more from further trials than from longer ones.
    private static CalibrationPreset Everyday() =>
        new(
            "everyday",
            MethodOptions.DefaultMethod,
            ["calm", "focused", "stressed"],
            Rounds: 5,
            Seconds: 20,
            RestSeconds: 8,
            AsksRatings: false
        )
        {
            Tasks = new Dictionary<string, EvokingTask>
            {
                ["calm"] = EvokingTask.Breathing,
                ["focused"] = EvokingTask.Stroop,
                ["stressed"] = EvokingTask.Arithmetic,
            },
        };

    private static CalibrationPreset Liu(string name, IReadOnlyList<string> labels, int seconds, int restSeconds) =>
        new(name, "fractal", labels, Rounds: 1, seconds, restSeconds, AsksRatings: true);

    private static CalibrationPreset Mehmood(string name, IReadOnlyList<string> labels) =>
        new(name, "hjorth-svm", labels, Rounds: 7, Seconds: 4, RestSeconds: 4, AsksRatings: false);
}
