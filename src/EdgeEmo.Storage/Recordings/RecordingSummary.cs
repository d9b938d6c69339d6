using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Recordings.Writing;

namespace EdgeEmo.Storage.Recordings;

/// <summary>
/// Before any filter. The deviation is the population's; both are null for a recording with no samples.
/// </summary>
public sealed record ChannelSummary(string Name, double? MeanMicrovolts, double? StdMicrovolts);

/// <summary>What a whole recording holds.</summary>
/// <param name="RateHz">Null for a file of annotations alone.</param>
/// <param name="Seconds">Gaps included.</param>
/// <param name="Markers">In order of time, without the notes that the recorder leaves for itself.</param>
public sealed record RecordingSummary(
    string Layout,
    double? RateHz,
    double Seconds,
    double LostSeconds,
    IReadOnlyList<ChannelSummary> Channels,
    IReadOnlyList<Marker> Markers,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>Reads the recording to its end.</summary>
    public static RecordingSummary Of(IRecording recording)
    {
        var names = recording.Format.Montage.Names;
        var rateHz = recording.Format.RateHz;
        var buffer = RecordingBuffer.For(recording);
        var count = names.Count;
        var sums = new double[count];
        var squares = new double[count];
        var samples = 0L;
        var lost = 0L;

        // Sums are taken about the first sample, so that a large offset costs no digits.
        float[]? first = null;
        while (recording.Read(buffer) is { Samples: > 0 } block)
        {
            first ??= buffer[..count];
            samples += block.Samples;
            lost += block.LostBefore;
            for (var sample = 0; sample < block.Samples; sample++)
            {
                for (var channel = 0; channel < count; channel++)
                {
                    var offset = (double)buffer[(sample * count) + channel] - first[channel];
                    sums[channel] += offset;
                    squares[channel] += offset * offset;
                }
            }
        }

        ChannelSummary Summarize(string name, int channel)
        {
            if (first is null)
            {
                return new ChannelSummary(name, null, null);
            }

            var meanOffset = sums[channel] / samples;
            var variance = (squares[channel] / samples) - Math.Pow(meanOffset, 2);
            return new ChannelSummary(name, first[channel] + meanOffset, Math.Sqrt(Math.Max(0, variance)));
        }

        return new RecordingSummary(
            recording.Layout,
            rateHz > 0 ? rateHz : null,
            samples == 0 ? 0 : (samples + lost) / rateHz,
            samples == 0 ? 0 : lost / rateHz,
            [.. names.Select(Summarize)],
            [.. ShownMarkers(recording)],
            recording.Warnings
        );
    }

    internal static IEnumerable<Marker> ShownMarkers(IRecording recording) =>
        recording
            .Markers.Where(marker => !marker.Text.StartsWith(EdfAnnotations.NotePrefix, StringComparison.Ordinal))
            .OrderBy(marker => marker.AtSeconds);
}
