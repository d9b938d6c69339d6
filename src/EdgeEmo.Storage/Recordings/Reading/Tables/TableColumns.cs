using EdgeEmo.Core;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>Where a table keeps what. A column that it lacks is -1.</summary>
internal sealed class TableColumns
{
    public TableColumns(TableHead head, TableLayout layout, ReadOptions options, RecordingNotes notes)
    {
        Labels = ChannelMap.Resolve(head.Path, layout.Headings, options.Channels, notes);
        var named = All(ChannelRole.Electrode);
        if (named.Length == 0)
        {
            throw new InputException(
                $"{head.Path} has no column named after a 10-10 electrode such as AF3; "
                    + $"its headings are {ChannelMap.Some(layout.Headings)}. "
                    + NamingAdvice.For(head, Labels)
            );
        }

        CheckWidth(head, named.Length, notes);
        var filled = Array.FindAll(named, column => head.Numbers(column).Length > 0);
        Electrodes = filled.Length > 0 ? filled : named;
        if (Electrodes.Length < named.Length)
        {
            var empty = ChannelMap.Some(named.Except(Electrodes).Select(column => Labels[column].Text));
            notes.Warn($"Columns without numbers were left out: {empty}.");
        }

        Montage = new Montage(Electrodes.Select(column => Labels[column].Electrode!.Name));
        Width = Math.Max(Labels.Length, head.Width);
        LongRowWidth = layout.HasHeaderRow ? null : head.LongRowWidth;
        Markers = MarkerColumns.Find(head, Labels, notes);
        Unheaded = layout.HasHeaderRow ? UnheadedMarkers.Columns(head, Labels) : [];
        ForeignRows = layout.ForeignRows;

        // TestBench splits its stamp over two columns.
        var whole = Headed("TIME_STAMP_s");
        var fraction = Headed("TIME_STAMP_ms");
        var isSplit = whole >= 0 && fraction >= 0;
        Time = isSplit ? whole : First(ChannelRole.Time);
        Milliseconds = isSplit ? fraction : -1;

        // Dates and clock times are read as seconds.
        SecondsPerTimeUnit = Time < 0 || head.Numbers(Time).Length == 0 ? 1 : Labels[Time].SecondsPerUnit;
    }

    public ChannelLabel[] Labels { get; }

    public int[] Electrodes { get; }

    public Montage Montage { get; }

    /// <summary>A row with more cells than this is damaged, unless they are a marker or a long row's.</summary>
    public int Width { get; }

    /// <inheritdoc cref="TableHead.LongRowWidth"/>
    public int? LongRowWidth { get; }

    public int[] Markers { get; }

    /// <inheritdoc cref="UnheadedMarkers.Columns"/>
    public int[] Unheaded { get; }

    public int Time { get; }

    /// <summary>Null where the file does not say.</summary>
    public double? SecondsPerTimeUnit { get; }

    public int Milliseconds { get; }

    /// <inheritdoc cref="TableLayout.ForeignRows"/>
    public (int Column, double Value)? ForeignRows { get; }

    public int First(ChannelRole role) => Array.FindIndex(Labels, label => label.Role == role);

    public int[] All(ChannelRole role) =>
        [.. Enumerable.Range(0, Labels.Length).Where(column => Labels[column].Role == role)];

    private int Headed(string text) =>
        Array.FindIndex(Labels, label => label.Text.Equals(text, StringComparison.OrdinalIgnoreCase));

    private void CheckWidth(TableHead head, int electrodes, RecordingNotes notes)
    {
        var extra = head.Width - Labels.Length;
        var hasManyMoreCells = extra >= Math.Max(2, electrodes / 2);
        if (hasManyMoreCells && head.Separator == ',' && head.Data[0].All(cell => !cell.Contains('.')))
        {
            throw new InputException(
                $"{head.Path} has {Labels.Length} headings but rows of {head.Width} cells: "
                    + "commas seem to part both the cells and the decimals. "
                    + "Save it with decimal points, or with semicolons between the cells."
            );
        }

        if (extra > 0)
        {
            notes.Warn(
                $"There are {Labels.Length} headings but rows of {head.Width} cells: "
                    + "the headings were matched from the left."
            );
        }
    }
}
