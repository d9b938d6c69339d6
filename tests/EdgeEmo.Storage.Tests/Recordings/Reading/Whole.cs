using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Storage.Tests.Recordings.Reading;

/// <summary>Everything that a recording gave, read to its end.</summary>
internal sealed record Whole(string Layout, StreamFormat Format, IReadOnlyList<Marker> Markers, string Warnings)
{
    public required List<float> Microvolts { get; init; }

    /// <summary>Places count in samples, earlier gaps included.</summary>
    public required List<(long At, long Lost)> Gaps { get; init; }

    public required long Length { get; init; }

    public static Whole Read(string path, double? rateHz = null, string? channels = null, int blockSamples = 100)
    {
        using var recording = RecordingFile.Open(
            path,
            new ReadOptions { RateHz = rateHz, Channels = channels?.Split(',') }
        );
        var count = recording.Format.Montage.Count;
        var buffer = new float[blockSamples * count];
        var values = new List<float>();
        var gaps = new List<(long, long)>();
        var length = 0L;
        while (recording.Read(buffer) is { Samples: > 0 } block)
        {
            if (block.LostBefore != 0)
            {
                gaps.Add((length, block.LostBefore));
            }

            values.AddRange(buffer.AsSpan(0, block.Samples * count));
            length += block.LostBefore + block.Samples;
        }

        return new Whole(recording.Layout, recording.Format, recording.Markers, string.Join('\n', recording.Warnings))
        {
            Microvolts = values,
            Gaps = gaps,
            Length = length,
        };
    }

    public static string Refusal(string path, double? rateHz = null, string? channels = null) =>
        Assert.Throws<InputException>(() => Read(path, rateHz, channels)).Message;

    public double[] Channel(string name)
    {
        var channel = Format.Montage.IndexOf(name);
        var count = Format.Montage.Count;
        return [.. Microvolts.Where((_, i) => i % count == channel).Select(value => (double)value)];
    }
}
