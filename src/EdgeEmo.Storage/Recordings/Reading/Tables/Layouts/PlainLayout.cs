namespace EdgeEmo.Storage.Recordings.Reading.Tables.Layouts;

/// <summary>Any other table with a header.</summary>
internal static class PlainLayout
{
    public static TableLayout Describe(TableHead head)
    {
        // R numbers its rows, and gives that column no heading.
        var isNumbered =
            head.Width == head.Headings.Length + 1
            && head.Numbers(0) is [var first, var second, var third, ..]
            && double.IsInteger(first)
            && second == first + 1
            && third == first + 2
            && ChannelLabel.Parse(head.Headings[0]).Role != ChannelRole.Counter;
        return new TableLayout("csv", isNumbered ? ["", .. head.Headings] : head.Headings)
        {
            RateHz = head.TitleRateHz,
        };
    }
}
