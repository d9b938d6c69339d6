using EdgeEmo.Core;

namespace EdgeEmo.Storage.Recordings.Reading.Tables.Layouts;

/// <summary>
/// EmotivPRO from version 2: an optional line of tags, then headings such as EEG.AF3, CQ.AF3 and POW.AF3.Alpha.
/// </summary>
internal static class EmotivProLayout
{
    public const string Name = "emotivpro";

    private static readonly string[] Streams = ["EEG.", "CQ.", "EQ.", "MOT.", "PM.", "POW."];

    public static TableLayout? Recognise(TableHead head)
    {
        if (!head.Headings.Any(NamesStream))
        {
            return null;
        }

        if (!head.Headings.Any(IsRawEeg))
        {
            throw new InputException(
                $"{head.Path} is an EmotivPRO export that holds no raw EEG columns (such as EEG.AF3), "
                    + $"only {ChannelMap.Some(head.Headings)}. "
                    + "Export it again with raw EEG, which needs an EmotivPRO licence that includes it."
            );
        }

        return new TableLayout(Name, head.Headings)
        {
            RateHz = head.TitleRateHz,
            PromisedSamples = head.CountTag("samples"),
        };
    }

    private static bool NamesStream(string heading) =>
        Streams.Any(stream => heading.StartsWith(stream, StringComparison.OrdinalIgnoreCase));

    private static bool IsRawEeg(string heading) =>
        heading.StartsWith("EEG", StringComparison.OrdinalIgnoreCase)
        || ChannelLabel.Parse(heading).Electrode is not null;
}
