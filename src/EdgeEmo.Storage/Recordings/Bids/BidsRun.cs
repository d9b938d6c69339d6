using System.Text;
using System.Text.Json.Nodes;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Recordings.Reading;
using EdgeEmo.Storage.Recordings.Reading.Edf;
using EdgeEmo.Storage.Recordings.Writing;
using EdgeEmo.Storage.Text;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Storage.Recordings.Bids;

/// <summary>One recording in a BIDS folder: its EDF+ file and the three files that describe it.</summary>
internal static class BidsRun
{
    public static JsonObject EventColumns =>
        BidsFiles.Describe(
            (
                "trial_type",
                "A trial's label (\"rated\" if it has only a rating), or a marker's text. BAD_gap covers samples that were lost and are only filled in."
            ),
            ("kind", "trial, marker or gap"),
            ("valence", "The wearer's rating, from 1 (unpleasant) to 9 (pleasant)"),
            ("arousal", "The wearer's rating, from 1 (calm) to 9 (excited)"),
            ("round", "Trials of one round are held out together in an evaluation")
        );

    /// <summary>The header of a file that EdgeEmo wrote; null for any other.</summary>
    public static EdfHeader? OwnHeader(string path)
    {
        using var stream = InputFile.Open(path);
        return
            EdfHeader.IsAtStartOf(stream)
            && new EdfHeader(path, stream, new RecordingNotes()) is var header
            && header.Recording.Split(' ').Contains(EdfLayout.Equipment)
            ? header
            : null;
    }

    /// <param name="stem">The path of its files, up to the "_eeg.edf".</param>
    public static void Write(
        string source,
        TrialRow[] trials,
        string stem,
        BidsOptions options,
        Func<string, IRecording> open,
        Action<string> warn
    )
    {
        var target = $"{stem}_eeg.edf";
        if (OwnHeader(source) is { } own)
        {
            CopyWholeRecords(source, own, target);
            using var original = open(source);
            original.Warnings.ToList().ForEach(warning => warn($"{source}: {warning}"));
        }
        else
        {
            // Writing it anew also leaves behind any name or birth date in its header.
            EdfExport.Write(() => open(source), target).ToList().ForEach(warning => warn($"{source}: {warning}"));
        }

        var header = OwnHeader(target)!;
        using var recording = RecordingFile.Open(target);
        var (format, gaps) = (recording.Format, ReadGaps(recording, header, out var seconds));
        var signals = header.Signals.Where(signal => !signal.IsAnnotations).ToList();
        BidsFiles.WriteTable(
            $"{stem}_channels.tsv",
            ["name", "type", "units", "sampling_frequency"],
            signals.Select(signal =>
                new object?[]
                {
                    signal.Label,
                    format.Montage.IndexOf(signal.Label) < 0 ? "MISC" : "EEG",
                    signal.Unit,
                    header.RateOf(signal),
                }
            )
        );
        BidsFiles.WriteJson(
            $"{stem}_eeg.json",
            new JsonObject
            {
                ["TaskName"] = options.Task,
                ["SamplingFrequency"] = format.RateHz,
                ["EEGReference"] = BidsFiles.Absent,
                ["PowerLineFrequency"] = options.MainsHz is { } mainsHz
                    ? JsonValue.Create(mainsHz)
                    : JsonValue.Create(BidsFiles.Absent),
                ["SoftwareFilters"] = BidsFiles.Absent,
                ["EEGChannelCount"] = format.Montage.Count,
                ["MiscChannelCount"] = signals.Count - format.Montage.Count,
                ["EEGPlacementScheme"] = "10-10",
                ["RecordingDuration"] = seconds,
                ["RecordingType"] = header.IsDiscontinuous ? "discontinuous" : "continuous",
            }
        );

        foreach (var late in trials.Where(trial => trial.StartSeconds >= seconds || trial.EndSeconds > seconds + 1))
        {
            warn(late.Fault($"the trial reaches past the end of its recording, at {seconds:0.###} s.").Message);
        }

        WriteEvents($"{stem}_events.tsv", trials, RecordingSummary.ShownMarkers(recording), gaps, seconds);
    }

    // The daemon may still be writing the file, or a power cut may have left its count behind.
    private static void CopyWholeRecords(string source, EdfHeader header, string target) =>
        AtomicFile.Replace(target, file =>
        {
            using var from = InputFile.Open(source);
            var start = new byte[EdfLayout.FixedHeaderBytes * (header.Signals.Count + 1)];
            from.ReadExactly(start);
            Encoding.ASCII.GetBytes($"{header.Records, -8}", start.AsSpan(EdfLayout.RecordCountOffset));
            file.Write(start);
            var record = new byte[header.RecordBytes];
            for (var i = 0L; i < header.Records; i++)
            {
                from.ReadExactly(record);
                file.Write(record);
            }
        });

    private static List<(double At, double Seconds)> ReadGaps(
        IRecording recording,
        EdfHeader header,
        out double seconds
    )
    {
        var (gaps, rateHz, position) = (new List<(double, double)>(), recording.Format.RateHz, 0L);
        var buffer = new float[1024 * recording.Format.Montage.Count];
        while (recording.Read(buffer) is { Samples: > 0 } block)
        {
            gaps.AddRange(block.LostBefore > 0 ? [(position / rateHz, block.LostBefore / rateHz)] : []);
            position += block.LostBefore + block.Samples;
        }

        // The last record is filled up, and other readers see that filling.
        seconds = Math.Max(position / rateHz, header.Records * header.RecordSeconds);
        gaps.AddRange((seconds * rateHz) - position > 0.5 ? [(position / rateHz, seconds - (position / rateHz))] : []);
        return gaps;
    }

    private static void WriteEvents(
        string path,
        TrialRow[] trials,
        IEnumerable<Marker> markers,
        List<(double At, double Seconds)> gaps,
        double seconds
    )
    {
        List<object?[]> events =
        [
            .. trials.Select(trial =>
                new object?[]
                {
                    trial.StartSeconds,
                    Math.Max(0, (trial.EndSeconds ?? seconds) - trial.StartSeconds),
                    trial.Label ?? "rated",
                    "trial",
                    trial.Rating?.Valence,
                    trial.Rating?.Arousal,
                    trial.Round,
                }
            ),
            .. markers.Select(marker =>
                new object?[] { marker.AtSeconds, marker.DurationSeconds ?? 0, marker.Text, "marker", null, null, null }
            ),
            .. gaps.Select(gap => new object?[] { gap.At, gap.Seconds, "BAD_gap", "gap", null, null, null }),
        ];
        BidsFiles.WriteTable(
            path,
            ["onset", "duration", "trial_type", "kind", "valence", "arousal", "round"],
            events.OrderBy(row => (double)row[0]!)
        );
    }
}
