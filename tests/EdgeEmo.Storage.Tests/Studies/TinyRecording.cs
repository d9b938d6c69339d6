using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Storage.Tests.Studies;

/// <summary>Two electrodes at 64 Hz, whose samples count up in microvolts.</summary>
internal static class TinyRecording
{
    public const int RateHz = 64;

    public static DateTimeOffset Noon { get; } = new(2026, 12, 21, 12, 0, 0, TimeSpan.Zero);

    public static StudyRecording Start(StudyFolder study, DateTimeOffset? time = null, string? subject = "P01") =>
        new(
            study,
            new StreamFormat(new Montage(["O1", "O2"]), RateHz) { CountsPerMicrovolt = 1 },
            [],
            fromT: 100,
            time ?? Noon,
            subject
        );

    public static void AddSecond(this StudyRecording recording)
    {
        recording.Annotate(recording.Samples, "Zoë");
        for (var sample = 0; sample < RateHz; sample++)
        {
            recording.Sample([recording.Samples, 0]);
        }

        var state = new EmotionState
        {
            T = 100 + (recording.Samples / RateHz),
            Emotion = "-sad",
            Valence = -0.55f,
            Labels = ["-sad", "calm"],
            Method = "m",
        };
        recording.AddState(state, Noon, "me");
    }

    /// <summary>Returns its name.</summary>
    public static string Write(StudyFolder study, int seconds, DateTimeOffset? time = null, string? subject = "P01")
    {
        using var recording = Start(study, time, subject);
        for (var second = 0; second < seconds; second++)
        {
            recording.AddSecond();
        }

        recording.Finish();
        return recording.Name;
    }
}
