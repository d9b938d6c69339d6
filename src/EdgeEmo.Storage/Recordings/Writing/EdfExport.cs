using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Storage.Recordings.Writing;

/// <summary>Writes any recording as EDF+, with its markers and gaps, in two passes and constant memory.</summary>
public static class EdfExport
{
    private const int MaxTextBytes = 1000;
    private const int MaxAnnotationBytes = 8192;
    private const double MaxMarkerSeconds = 1e9;
    private const double CoarseStepMicrovolts = 0.26;

    // The room that each record keeps for annotating gaps. With none, the last record's filling is still one.
    private const int SeveralGapsBytes = 192;
    private const int OneGapBytes = 48;

    /// <summary>Gaps are filled in while they last no longer than this, or than the EEG itself.</summary>
    private const double FilledGapSeconds = 3600;

    /// <summary>Returns what was assumed in reading and what was lost in writing.</summary>
    public static IReadOnlyList<string> Write(
        Func<IRecording> open,
        string path,
        DateTime? start = null,
        string? subject = null
    )
    {
        AtomicFile.CheckTarget(path);
        var warnings = new List<string>();
        var (layout, markers) = Plan(open, warnings);
        AtomicFile.Replace(path, file =>
        {
            using var recording = open();
            var writer = new EdfWriter(file, layout with { Start = start, Subject = subject });
            foreach (var marker in markers)
            {
                writer.Annotate(marker);
            }

            Copy(recording, writer);
            if (writer.ClippedValues > 0)
            {
                warnings.Add(
                    $"{writer.ClippedValues} values far outside their channel's usual range were clipped, "
                        + "so that the rest keep their resolution."
                );
            }
        });
        return warnings;
    }

    private static (EdfLayout Layout, List<Marker> Markers) Plan(Func<IRecording> open, List<string> warnings)
    {
        using var recording = open();
        var format = recording.Format with { HasContact = false, MotionChannels = [] };
        var survey = format.Montage.Count > 0 ? new RecordingSurvey(recording) : null;
        if (survey is not { Samples: > 0 })
        {
            throw new InputException("The recording has no EEG to write. Name a recording of raw EEG.");
        }

        warnings.AddRange(recording.Warnings);
        var scales = EdfScales.Exact(format) ?? MeasuredScales(survey, format.Montage.Count, warnings);
        var layout = new EdfLayout(format, scales)
        {
            IsDiscontinuous = survey.LostSamples > Math.Max(survey.Samples, FilledGapSeconds * format.RateHz),
        };
        if (layout.IsDiscontinuous)
        {
            warnings.Add(
                "The gaps are longer than the EEG, so the file is EDF+D. "
                    + "MNE closes such gaps without moving the markers."
            );
        }

        var markers = WritableMarkers(recording.Markers, warnings);
        return (WithRoomFor(markers, layout, survey), markers);
    }

    private static List<ChannelScale> MeasuredScales(RecordingSurvey survey, int channels, List<string> warnings)
    {
        var scales = Enumerable.Range(0, channels).Select(survey.ScaleOf).ToList();
        var step = scales.Max(scale => (scale.PhysicalMax - scale.PhysicalMin) / ushort.MaxValue);
        if (step > CoarseStepMicrovolts)
        {
            warnings.Add(
                $"The signal's range is wide, so EDF's 16 bits give steps of up to {step:0.##} µV. "
                    + "Convert to CSV to keep every digit."
            );
        }

        return scales;
    }

    private static List<Marker> WritableMarkers(IReadOnlyList<Marker> all, List<string> warnings)
    {
        static bool HasPossibleTime(Marker marker) =>
            Math.Abs(marker.AtSeconds) < MaxMarkerSeconds && marker.DurationSeconds is not >= MaxMarkerSeconds;

        var kept = all.Where(HasPossibleTime).ToList();
        if (kept.Count < all.Count || kept.Any(marker => Encoding.UTF8.GetByteCount(marker.Text) > MaxTextBytes))
        {
            warnings.Add(
                "Markers with an impossible time were left out, "
                    + $"and any longer than {MaxTextBytes} bytes were shortened."
            );
        }

        return [.. kept.Select(marker => marker with { Text = EdfAnnotations.Shortened(marker.Text, MaxTextBytes) })];
    }

    /// <summary>Gives every record the room for annotations that the busiest one needs.</summary>
    private static EdfLayout WithRoomFor(List<Marker> markers, EdfLayout layout, RecordingSurvey survey)
    {
        var lastRecord = (survey.Samples + survey.LostSamples - 1) / layout.SamplesPerRecord;
        var busiestBytes = markers
            .GroupBy(marker => Math.Clamp(Math.Floor(marker.AtSeconds / layout.RecordSeconds), 0, lastRecord))
            .Select(record => record.Sum(marker => (long)EdfAnnotations.Encode(marker).Length))
            .DefaultIfEmpty()
            .Max();
        var hasGaps = survey.LostSamples > 0;
        var wantedBytes = busiestBytes + (hasGaps ? SeveralGapsBytes : OneGapBytes) + EdfAnnotations.OverheadBytes;
        var evenBytes = wantedBytes + (wantedBytes % 2);
        var mayNeedFilling = survey.Samples % layout.SamplesPerRecord != 0 || wantedBytes > MaxAnnotationBytes;
        return layout with
        {
            AnnotationBytes = (int)Math.Min(evenBytes, MaxAnnotationBytes),
            HasLostSignal = hasGaps || mayNeedFilling,
        };
    }

    private static void Copy(IRecording recording, EdfWriter writer)
    {
        var channels = recording.Format.Montage.Count;
        var buffer = RecordingBuffer.For(recording);
        while (recording.Read(buffer) is { Samples: > 0 } block)
        {
            writer.Gap(block.LostBefore);
            for (var sample = 0; sample < block.Samples; sample++)
            {
                writer.Sample(buffer.AsSpan(sample * channels, channels));
            }
        }

        writer.Finish();
    }
}
