using System.Text;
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
    public static OrderedDictionary<string, ColumnDescription> EventColumns =>
        new()
        {
            ["trial_type"] = new(
                "A trial's label (\"rated\" if it has only a rating), or a marker's text. "
                    + "BAD_gap covers samples that were lost and are only filled in."
            ),
            ["kind"] = new("trial, marker or gap"),
            ["valence"] = new("The wearer's rating, from 1 (unpleasant) to 9 (pleasant)"),
            ["arousal"] = new("The wearer's rating, from 1 (calm) to 9 (excited)"),
            ["round"] = new("Trials of one round are held out together in an evaluation"),
        };

    /// <summary>The header of a file that EdgeEmo wrote; null for any other.</summary>
    public static EdfHeader? OwnHeader(string path)
    {
        using var stream = InputFile.Open(path);
        if (!EdfHeader.IsAtStartOf(stream))
        {
            return null;
        }

        var header = new EdfHeader(path, stream, new RecordingNotes());
        return header.Recording.Split(' ').Contains(EdfLayout.Equipment) ? header : null;
    }

    /// <param name="stem">The path of its files, up to the "_eeg.edf".</param>
    public static void Write(
        SourceRecording source,
        string stem,
        BidsOptions options,
        Func<string, IRecording> open,
        Action<string> warn
    )
    {
        var target = $"{stem}_eeg.edf";
        foreach (var warning in WriteEdf(source.Path, target, open))
        {
            warn($"{source.Path}: {warning}");
        }

        var header = OwnHeader(target)!;
        using var recording = RecordingFile.Open(target);
        var (gaps, seconds) = ReadGaps(recording, header);
        WriteChannels($"{stem}_channels.tsv", header, recording.Format);
        var sidecar = Describe(header, recording.Format, seconds, options);
        BidsFiles.WriteJson($"{stem}_eeg.json", sidecar, BidsJson.Default.EegSidecar);

        var lateTrials = source.Trials.Where(trial => trial.StartSeconds >= seconds || trial.EndSeconds > seconds + 1);
        foreach (var late in lateTrials)
        {
            warn(late.Fault($"the trial reaches past the end of its recording, at {seconds:0.###} s.").Message);
        }

        var trials = source.Trials.Select(trial => EventOf(trial, seconds));
        var markers = RecordingSummary.ShownMarkers(recording).Select(EventOf);
        WriteEvents($"{stem}_events.tsv", [.. trials, .. markers, .. gaps]);
    }

    /// <summary>Returns the warnings about the source.</summary>
    private static IReadOnlyList<string> WriteEdf(string source, string target, Func<string, IRecording> open)
    {
        if (OwnHeader(source) is not { } header)
        {
            // Writing it anew also leaves behind any name or birth date in its header.
            return EdfExport.Write(() => open(source), target);
        }

        AtomicFile.Replace(target, file => CopyWholeRecords(source, header, file));
        using var original = open(source);
        return [.. original.Warnings];
    }

    // The daemon may still be writing the file, or a power cut may have left its count behind.
    private static void CopyWholeRecords(string source, EdfHeader header, Stream file)
    {
        using var from = InputFile.Open(source);
        var start = new byte[EdfFields.BlockBytes * (header.Signals.Count + 1)];
        from.ReadExactly(start);
        Encoding.ASCII.GetBytes($"{header.Records, -8}", start.AsSpan(EdfFields.RecordCount.Start));
        file.Write(start);
        var record = new byte[header.RecordBytes];
        for (var i = 0L; i < header.Records; i++)
        {
            from.ReadExactly(record);
            file.Write(record);
        }
    }

    /// <summary>Reads the recording to its end, which also gives its length.</summary>
    private static (List<RunEvent> Gaps, double Seconds) ReadGaps(IRecording recording, EdfHeader header)
    {
        var gaps = new List<RunEvent>();
        var rateHz = recording.Format.RateHz;
        var position = 0L;
        var buffer = RecordingBuffer.For(recording);
        while (recording.Read(buffer) is { Samples: > 0 } block)
        {
            if (block.LostBefore > 0)
            {
                gaps.Add(Gap(position / rateHz, block.LostBefore / rateHz));
            }

            position += block.LostBefore + block.Samples;
        }

        // The last record is filled up, and other readers see that filling.
        var readSeconds = position / rateHz;
        var seconds = Math.Max(readSeconds, header.Records * header.RecordSeconds);
        var fillingSamples = (seconds * rateHz) - position;
        if (fillingSamples > 0.5)
        {
            gaps.Add(Gap(readSeconds, seconds - readSeconds));
        }

        return (gaps, seconds);
    }

    private static void WriteChannels(string path, EdfHeader header, StreamFormat format)
    {
        var rows = new List<object?[]>();
        foreach (var signal in header.Signals.Where(signal => !signal.IsAnnotations))
        {
            var type = format.Montage.IndexOf(signal.Label) < 0 ? "MISC" : "EEG";
            rows.Add([signal.Label, type, signal.Unit, header.RateOf(signal)]);
        }

        BidsFiles.WriteTable(path, ["name", "type", "units", "sampling_frequency"], rows);
    }

    private static EegSidecar Describe(EdfHeader header, StreamFormat format, double seconds, BidsOptions options) =>
        new(
            TaskName: options.Task,
            SamplingFrequency: format.RateHz,
            Reference: BidsFiles.Absent,
            PowerLineFrequency: options.MainsHz,
            SoftwareFilters: BidsFiles.Absent,
            EegChannelCount: format.Montage.Count,
            MiscChannelCount: header.Signals.Count(signal => !signal.IsAnnotations) - format.Montage.Count,
            PlacementScheme: "10-10",
            RecordingDuration: seconds,
            RecordingType: header.IsDiscontinuous ? "discontinuous" : "continuous"
        );

    private static RunEvent EventOf(TrialRow trial, double recordingSeconds)
    {
        var seconds = Math.Max(0, (trial.EndSeconds ?? recordingSeconds) - trial.StartSeconds);
        return new RunEvent(trial.StartSeconds, seconds, trial.Label ?? "rated", "trial", trial);
    }

    private static RunEvent EventOf(Marker marker) =>
        new(marker.AtSeconds, marker.DurationSeconds ?? 0, marker.Text, "marker");

    private static RunEvent Gap(double atSeconds, double seconds) =>
        new(atSeconds, seconds, EdfAnnotations.GapText, "gap");

    private static void WriteEvents(string path, List<RunEvent> events) =>
        BidsFiles.WriteTable(
            path,
            ["onset", "duration", "trial_type", "kind", "valence", "arousal", "round"],
            events.OrderBy(row => row.AtSeconds).Select(row => row.Cells())
        );

    private sealed record RunEvent(double AtSeconds, double Seconds, string Text, string Kind, TrialRow? Trial = null)
    {
        public object?[] Cells() =>
            [AtSeconds, Seconds, Text, Kind, Trial?.Rating?.Valence, Trial?.Rating?.Arousal, Trial?.Round];
    }
}
