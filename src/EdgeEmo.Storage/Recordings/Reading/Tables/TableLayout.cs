using EdgeEmo.Storage.Recordings.Reading.Tables.Layouts;

namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>
/// What one program's way of writing a table says about a file.
/// <see cref="ChannelLabel"/> gives the headings their meaning.
/// </summary>
internal sealed record TableLayout(string Name, IReadOnlyList<string> Headings)
{
    /// <summary>Each returns null for a file that is not its own. The first match wins.</summary>
    private static readonly Func<TableHead, ReadOptions, TableLayout?>[] Known =
    [
        (head, _) => CyKitLayout.Recognise(head),
        (head, _) => TestBenchLayout.Recognise(head),
        (head, _) => EmotivProLayout.Recognise(head),
        (head, _) => EmokitLayout.Recognise(head),
        (head, _) => OpenVibeLayout.Recognise(head),
        (head, _) => MuseLslLayout.Recognise(head),
        HeaderlessLayout.Recognise,
    ];

    public double? RateHz { get; init; }

    /// <summary>The rate to assume when nothing in the file shows one.</summary>
    public double UsualRateHz { get; init; } = 128;

    public long? PromisedSamples { get; init; }

    public string? Warning { get; init; }

    /// <summary>Rows with this value in this column hold something other than EEG.</summary>
    public (int Column, double Value)? ForeignRows { get; init; }

    public static TableLayout Of(TableHead head, ReadOptions options) =>
        Known.Select(recognise => recognise(head, options)).FirstOrDefault(layout => layout is not null)
        ?? PlainLayout.Describe(head);
}
