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
        (head, _) => OpenBciLayout.Recognise(head),
        TransposedLayout.Recognise,
        HeaderlessLayout.Recognise,
    ];

    public double? RateHz { get; init; }

    /// <summary>The program writes <see cref="RateHz"/> without asking the headset.</summary>
    public bool IsRateDoubtful { get; init; }

    /// <summary>The rate to assume when nothing in the file shows one.</summary>
    public double UsualRateHz { get; init; } = 128;

    /// <summary>Null where the headings or the values must tell.</summary>
    public double? MicrovoltsPerUnit { get; init; }

    /// <summary>The headings stand above their columns, so a column without one was added by someone.</summary>
    public bool HasHeaderRow { get; init; } = true;

    public long? PromisedSamples { get; init; }

    public string? Warning { get; init; }

    /// <summary>Rows with this value in this column hold something other than EEG.</summary>
    public (int Column, double Value)? ForeignRows { get; init; }

    public static TableLayout Of(TableHead head, ReadOptions options) =>
        Known.Select(recognise => recognise(head, options)).FirstOrDefault(layout => layout is not null)
        ?? PlainLayout.Describe(head);
}
