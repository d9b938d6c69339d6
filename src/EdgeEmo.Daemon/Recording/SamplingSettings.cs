using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Recording;

/// <summary>Experience sampling. Intervals count recorded seconds.</summary>
/// <param name="Interval">Null asks nothing.</param>
/// <param name="Seconds">How much EEG before a question its answer describes.</param>
internal sealed record SamplingSettings((int Shortest, int Longest)? Interval, int Seconds, TimeSpan AnswerTime)
{
    private const string IntervalKey = "every_minutes";
    private const int MinutesPerDay = 24 * 60;

    public static SamplingSettings Read(ConfigTable table, RecordingSettings recording)
    {
        var seconds = table.Integer("seconds", TrialLength.MinSeconds, TrialLength.MaxSeconds)
            ?? TrialLength.UsualSeconds;
        var interval = ReadInterval(table);
        if (interval?.Shortest < seconds)
        {
            throw table.Error(
                IntervalKey,
                $"is shorter than the {seconds} s that each answer describes. "
                    + $"Ask less often, or lower {table.PathOf("seconds")}."
            );
        }

        if (interval is not null && recording.RotateSeconds <= seconds)
        {
            throw table.Error(
                "seconds",
                $"is {seconds}, which does not fit a recording of {recording.RotateSeconds} s. "
                    + "Raise recording.rotate_minutes."
            );
        }

        var answerMinutes = table.Number("answer_minutes", 0.01, MinutesPerDay) ?? 5;
        return new SamplingSettings(interval, seconds, TimeSpan.FromMinutes(answerMinutes));
    }

    private static (int Shortest, int Longest)? ReadInterval(ConfigTable table)
    {
        var minutes = table.Numbers(IntervalKey, 0, MinutesPerDay) ?? [];
        int[] seconds = [.. minutes.Select(each => (int)Math.Round(TimeSpan.SecondsPerMinute * each))];
        return seconds switch
        {
            [] or [0] => null,
            [var always] => (always, always),
            [var shortest, var longest] when shortest <= longest => (shortest, longest),
            _ => throw table.Error(
                IntervalKey,
                "must be one number, or the shortest and the longest interval, such as [20, 40]."
            ),
        };
    }
}
