using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Recording;

/// <param name="Folder">Null for <c>recordings</c> in the state folder.</param>
/// <param name="KeepBytes">Null keeps everything.</param>
internal sealed record RecordingSettings(
    RecordingStart Start,
    string? Folder,
    string? Subject,
    int RotateSeconds,
    long MinFreeBytes,
    long? KeepBytes,
    double? KeepSeconds
)
{
    public const long BytesPerMegabyte = 1_000_000;

    public static RecordingSettings Read(ConfigTable table) =>
        new(
            Enum.Parse<RecordingStart>(table.Choice("start", "command", "boot", "worn") ?? "command", ignoreCase: true),
            table.FullPath("folder"),
            table.Parsed("subject", name => Names.Check(name, "The subject")),
            (int)Math.Round(60 * (table.Number("rotate_minutes", 0.1, 24 * 60) ?? 60)),
            (long)(BytesPerMegabyte * (table.Number("min_free_mb", 0, 1e9) ?? 200)),
            table.Number("keep_mb", 0, 1e9) is > 0 and var megabytes ? (long)(BytesPerMegabyte * megabytes) : null,
            table.Number("keep_hours", 0, 1e6) is > 0 and var hours ? 3600 * hours : null
        );
}

/// <summary>Experience sampling. Intervals count recorded seconds.</summary>
/// <param name="Interval">Null asks nothing.</param>
/// <param name="Seconds">How much EEG before a question its answer describes.</param>
internal sealed record SamplingSettings((int Shortest, int Longest)? Interval, int Seconds, TimeSpan AnswerTime)
{
    public static SamplingSettings Read(ConfigTable table, RecordingSettings recording)
    {
        const string Every = "every_minutes";
        var seconds = table.Integer("seconds", 3, 300) ?? 30;
        (int, int)? interval = table
            .Numbers(Every, 0, 24 * 60)
            ?.Select(minutes => (int)Math.Round(60 * minutes))
            .ToArray() switch
        {
            null or [] or [0] => null,
            [var fixedSeconds] => (fixedSeconds, fixedSeconds),
            [var shortest, var longest] when shortest <= longest => (shortest, longest),
            _ => throw table.Error(
                Every,
                "must be one number, or the shortest and the longest interval, such as [20, 40]."
            ),
        };
        if (interval?.Item1 < seconds)
        {
            throw table.Error(
                Every,
                $"is shorter than the {seconds} s that each answer describes. Ask less often, or lower {table.PathOf("seconds")}."
            );
        }

        if (interval is not null && recording.RotateSeconds <= seconds)
        {
            throw table.Error(
                "seconds",
                $"is {seconds}, which does not fit a recording of {recording.RotateSeconds} s. Raise recording.rotate_minutes."
            );
        }

        return new SamplingSettings(
            interval,
            seconds,
            TimeSpan.FromMinutes(table.Number("answer_minutes", 0.01, 24 * 60) ?? 5)
        );
    }
}
