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
        var (layout, markers, warnings) = Plan(open);
        AtomicFile.Replace(path, file =>
        {
            using var recording = open();
            var writer = new EdfWriter(file, layout with { Start = start, Subject = subject });
            markers.ForEach(writer.Annotate);
            Copy(recording, writer);
            if (writer.ClippedValues > 0)
            {
                warnings.Add(
                    $"{writer.ClippedValues} values far outside their channel's usual range were clipped, so that the rest keep their resolution."
                );
            }
        });
        return warnings;
    }

    private static (EdfLayout Layout, List<Marker> Markers, List<string> Warnings) Plan(Func<IRecording> open)
    {
        using var recording = open();
        var format = recording.Format with { HasContact = false, MotionChannels = [] };
        if (format.Montage.Count == 0 || new RecordingSurvey(recording) is not { Samples: > 0 } survey)
        {
            throw new InputException("The recording has no EEG to write. Name a recording of raw EEG.");
        }

        var warnings = recording.Warnings.ToList();
        var scales = EdfScales.Exact(format);
        if (scales is null)
        {
            scales = [.. Enumerable.Range(0, format.Montage.Count).Select(survey.ScaleOf)];
            if (scales.Max(scale => (scale.PhysicalMax - scale.PhysicalMin) / ushort.MaxValue) is > 0.26 and var step)
            {
                warnings.Add(
                    $"The signal's range is wide, so EDF's 16 bits give steps of up to {step:0.##} µV. Convert to CSV to keep every digit."
                );
            }
        }

        var layout = new EdfLayout(format, scales)
        {
            IsDiscontinuous = survey.LostSamples > Math.Max(survey.Samples, FilledGapSeconds * format.RateHz),
        };
        if (layout.IsDiscontinuous)
        {
            warnings.Add(
                "The gaps are longer than the EEG, so the file is EDF+D. MNE closes such gaps without moving the markers."
            );
        }

        var markers = recording
            .Markers.Where(marker =>
                Math.Abs(marker.AtSeconds) < MaxMarkerSeconds && !(marker.DurationSeconds >= MaxMarkerSeconds)
            )
            .ToList();
        if (
            markers.Count < recording.Markers.Count
            || markers.Any(marker => Encoding.UTF8.GetByteCount(marker.Text) > MaxTextBytes)
        )
        {
            warnings.Add(
                $"Markers with an impossible time were left out, and any longer than {MaxTextBytes} bytes were shortened."
            );
        }

        markers =
        [
            .. markers.Select(marker => marker with { Text = EdfAnnotations.Shortened(marker.Text, MaxTextBytes) }),
        ];
        var records = (survey.Samples + survey.LostSamples - 1) / layout.SamplesPerRecord;
        var busiestBytes = markers
            .GroupBy(marker => Math.Clamp(Math.Floor(marker.AtSeconds / layout.RecordSeconds), 0, records))
            .Select(record => record.Sum(marker => (long)EdfAnnotations.Encode(marker).Length))
            .DefaultIfEmpty()
            .Max();
        var gapBytes = survey.LostSamples > 0 ? 192 : 48;
        var wantedBytes = busiestBytes + gapBytes + EdfAnnotations.OverheadBytes;
        return (
            layout with
            {
                AnnotationBytes = (int)Math.Min(wantedBytes + (wantedBytes % 2), MaxAnnotationBytes),
                HasLostSignal =
                    survey.LostSamples > 0
                    || survey.Samples % layout.SamplesPerRecord != 0
                    || wantedBytes > MaxAnnotationBytes,
            },
            markers,
            warnings
        );
    }

    private static void Copy(IRecording recording, EdfWriter writer)
    {
        var channels = recording.Format.Montage.Count;
        var buffer = new float[1024 * channels];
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
