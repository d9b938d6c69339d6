using MathNet.Numerics.Statistics;

namespace EdgeEmo.Storage.Recordings.Reading.Tables.Layouts;

/// <summary>Open-source drivers can write a headset's raw counts, which rest at the middle of their range.</summary>
internal static class EmotivCounts
{
    private const double In14BitsPerMicrovolt = 1.95;
    private const double In16BitsPerMicrovolt = 7.8;

    /// <summary>Null unless the electrodes' columns hold counts. In microvolts they rest near 4200.</summary>
    public static double? MicrovoltsPerCount(TableHead head, IReadOnlyList<string> headings)
    {
        var electrodes = headings.Index().Where(heading => ChannelLabel.Parse(heading.Item).Electrode is not null);
        var values = electrodes.SelectMany(electrode => head.Numbers(electrode.Index)).ToArray();
        return (values.All(double.IsInteger), values.Median()) switch
        {
            (true, > 6000 and < 1 << 14) => 1 / In14BitsPerMicrovolt,
            (true, > 24_000 and < 1 << 16) => 1 / In16BitsPerMicrovolt,
            _ => null,
        };
    }
}
