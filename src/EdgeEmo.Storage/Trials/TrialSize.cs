using EdgeEmo.Core;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Storage.Trials;

/// <summary>How much EEG a table's trials hold, found without keeping any, so that limits are checked first.</summary>
public sealed class TrialSize
{
    private TrialSize(Montage montage, long seconds)
    {
        Montage = montage;
        Seconds = seconds;
    }

    /// <summary>The first recording's.</summary>
    public Montage Montage { get; }

    public long Seconds { get; }

    public static TrialSize Of(IReadOnlyList<TrialRow> rows, Func<string, IRecording> open) =>
        Measure(rows, open, long.MaxValue).Size;

    /// <summary>Refuses trials that are too long for a profile, and reads no further file once they are.</summary>
    public static TrialSize OfProfile(IReadOnlyList<TrialRow> rows, Func<string, IRecording> open)
    {
        var (size, isWhole) = Measure(rows, open, Limits.ProfileSeconds);
        if (size.Seconds > Limits.ProfileSeconds)
        {
            throw new InputException(
                $"The trials last {(isWhole ? "" : "at least ")}{size.Seconds} s, "
                    + $"and a profile holds at most {Limits.ProfileSeconds} s (2 hours). "
                    + "Use fewer or shorter trials, or another profile."
            );
        }

        return size;
    }

    /// <summary>Reads on to the recording's end, or until <paramref name="enoughSeconds"/> have passed.</summary>
    internal static double SecondsOf(IRecording recording, double enoughSeconds = double.PositiveInfinity)
    {
        var buffer = RecordingBuffer.For(recording);
        var rateHz = recording.Format.RateHz;
        var samples = 0L;
        while (samples / rateHz < enoughSeconds && recording.Read(buffer) is { Samples: > 0 } block)
        {
            samples += block.LostBefore + block.Samples;
        }

        return samples == 0 ? 0 : samples / rateHz;
    }

    private static (TrialSize Size, bool IsWhole) Measure(
        IReadOnlyList<TrialRow> rows,
        Func<string, IRecording> open,
        long limitSeconds
    )
    {
        using var first = rows[0].Blaming(() => open(rows[0].File));
        var montage = first.Format.Montage;
        TrialLoader.CheckElectrodeCount(rows[0], montage);

        // Ends that add up to little are believed. Large ones may be milliseconds, which the loader explains.
        var believesEnds =
            rows.Sum(row => SecondsOf(row, recordingSeconds: row.EndSeconds ?? 0)) <= Limits.ProfileSeconds;
        var seconds = 0L;
        foreach (var file in rows.GroupBy(row => row.File))
        {
            if (seconds > limitSeconds)
            {
                return (new TrialSize(montage, seconds), IsWhole: false);
            }

            var lastEnd = file.Max(row => row.EndSeconds ?? double.PositiveInfinity);
            var length = believesEnds && double.IsFinite(lastEnd) ? lastEnd : LengthOf(file.First(), lastEnd, open);
            seconds += file.Sum(row => SecondsOf(row, length));
        }

        return (new TrialSize(montage, seconds), IsWhole: true);
    }

    private static double LengthOf(TrialRow row, double enoughSeconds, Func<string, IRecording> open) =>
        row.Blaming(() =>
        {
            using var recording = open(row.File);
            return SecondsOf(recording, enoughSeconds);
        });

    private static long SecondsOf(TrialRow row, double recordingSeconds)
    {
        var end = Math.Min(row.EndSeconds ?? recordingSeconds, recordingSeconds);
        return (long)Math.Max(0, end - row.StartSeconds + TrialLoader.SlackSeconds);
    }
}
