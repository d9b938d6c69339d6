namespace EdgeEmo.Core.Methods.Published;

/// <summary>The schedule by which a paper recorded its participants, with the method that it used.</summary>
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
    public static IReadOnlyList<CalibrationPreset> All { get; } =
    [
        new(
            "sarno",
            "fft-knn",
            ["bored", "sad", "stressed", "quiet", "neutral", "aroused", "calm", "happy", "excited"],
            6,
            5,
            5,
            AsksRatings: true
        ),
        new(
            "murugappan",
            "wavelet-knn",
            ["disgust", "happy", "surprise", "fear", "neutral"],
            5,
            30,
            10,
            AsksRatings: false
        ),
        new("jatupaiboon", "wavelet-svm", ["happy", "unhappy"], 5, 60, 12, AsksRatings: false),
        new("liu-music", "fractal", ["sad", "pleasant", "fear", "happy", "angry"], 1, 60, 60, AsksRatings: true),
        new("liu-sounds", "fractal", ["neutral", "pleasant", "happy", "sad", "fear"], 1, 36, 6, AsksRatings: true),
        new("mehmood", "hjorth-svm", ["happy", "calm", "neutral", "sad", "scared"], 7, 4, 4, AsksRatings: false),
        new("mehmood-4", "hjorth-svm", ["happy", "calm", "sad", "scared"], 7, 4, 4, AsksRatings: false),
        new("mehmood-3", "hjorth-svm", ["happy", "neutral", "sad"], 7, 4, 4, AsksRatings: false),
        new("mehmood-2", "hjorth-svm", ["happy", "sad"], 7, 4, 4, AsksRatings: false),
    ];

    public static CalibrationPreset Named(string name) =>
        All.FirstOrDefault(preset => preset.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"{Names.Quote(name)} is not a preset: use {string.Join(", ", All.Select(preset => preset.Name))}."
        );
}
