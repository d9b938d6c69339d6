using EdgeEmo.Core;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Storage.Recordings.Reading;

/// <summary>
/// Decides which of a file's columns or signals are electrodes, with the user's help where it was given.
/// </summary>
internal static class ChannelMap
{
    /// <summary>A label for each heading. No electrode appears twice.</summary>
    public static ChannelLabel[] Resolve(
        string path,
        IReadOnlyList<string> headings,
        IReadOnlyList<string>? given,
        RecordingNotes notes
    )
    {
        var labels = Recognise(headings);
        if (given is { Count: > 0 })
        {
            labels = Apply(path, labels, [.. given.Select(name => ChannelLabel.Parse(name.Trim()))], notes);
        }

        var seen = new HashSet<Electrode>();
        for (var i = 0; i < labels.Length; i++)
        {
            if (labels[i].Electrode is not { } electrode)
            {
                continue;
            }

            var isFirst = seen.Add(electrode);
            if (!isFirst)
            {
                notes.Warn(
                    $"{electrode.Name} appears more than once: only the first was read. "
                        + "To choose another, name every column with --channels."
                );
                labels[i] = labels[i].WithoutElectrode();
            }
        }

        if (seen.Count > Limits.Electrodes)
        {
            throw new InputException(
                $"{path} has {seen.Count} electrodes, and the limit is {Limits.Electrodes}: "
                    + "list those to keep with --channels."
            );
        }

        return labels;
    }

    /// <summary>The first few names, for a message.</summary>
    public static string Some(IEnumerable<string> names)
    {
        const int Shown = 6;
        var shown = string.Join(", ", names.Take(Shown).Select(Names.Quote));
        var more = names.Count() - Shown;
        return more > 0 ? $"{shown} and {more} more" : shown;
    }

    private static ChannelLabel[] Recognise(IReadOnlyList<string> headings)
    {
        // O1 and O2 are often typed with a zero.
        var hasNeighbour = headings.Contains("P7", StringComparer.OrdinalIgnoreCase);
        var labels = headings
            .Select(text => ChannelLabel.Parse(hasNeighbour && text is "01" or "02" ? $"O{text[1]}" : text))
            .ToArray();

        // BioSemi numbers the sockets of each bank: beside a C11, C3 is no place on the head.
        var banks = labels.Where(label => label.Key is [_, '1', '1']).Select(label => label.Key[0]).ToHashSet();

        // Against one common reference, a derivation is as good as the electrode. A bipolar chain is not.
        var references = labels.Select(label => label.Reference).OfType<Electrode>().ToList();
        var isBipolar = references.Count == 1 || references.Distinct().Count() > 1;
        bool IsSocket(ChannelLabel label) => label.Key is [var bank, >= '0' and <= '9', ..] && banks.Contains(bank);
        bool IsChainLink(ChannelLabel label) => isBipolar && label.Reference is not null;

        return [.. labels.Select(label => IsChainLink(label) || IsSocket(label) ? label.WithoutElectrode() : label)];
    }

    /// <summary>The user's names either choose among the file's own electrodes, or name its columns.</summary>
    private static ChannelLabel[] Apply(string path, ChannelLabel[] own, ChannelLabel[] given, RecordingNotes notes)
    {
        var ownElectrodes = own.Select(label => label.Electrode).OfType<Electrode>().ToHashSet();
        var wanted = given.Select(name => name.Electrode).OfType<Electrode>().ToList();
        bool IsUnwanted(ChannelLabel label) => label.Electrode is { } electrode && !wanted.Contains(electrode);

        var namesColumnsWithSkips = given.Length == own.Length && wanted.Count < given.Length;
        if (wanted.Count > 0 && wanted.All(ownElectrodes.Contains) && !namesColumnsWithSkips)
        {
            return [.. own.Select(label => IsUnwanted(label) ? label.WithoutElectrode() : label)];
        }

        var columns = ColumnsNamedBy(given, own);
        if (columns is null || wanted.Count == 0)
        {
            var choices = string.Join(',', ownElectrodes.Select(electrode => electrode.Name));
            var numbered = own.Count(label => label.IsNumberedChannel);
            var otherWay =
                ownElectrodes.Count > 0 ? $", or choose among its electrodes: {choices}"
                : numbered > 0 ? $", or for each of its {numbered} numbered channels"
                : "";
            throw new InputException(
                $"--channels ({Some(given.Select(name => name.Text))}; {given.Length} in all) does not fit {path}, "
                    + $"which has {own.Length} columns. "
                    + $"Give a 10-10 name for each column in order, with _ for one to skip{otherWay}."
            );
        }

        return Rename(own, columns, given, notes);
    }

    /// <summary>The column that each name stands for, or null if that is not clear.</summary>
    private static int[]? ColumnsNamedBy(ChannelLabel[] given, ChannelLabel[] own)
    {
        var numbered = Enumerable.Range(0, own.Length).Where(i => own[i].IsNumberedChannel).ToArray();
        if (given.Length == numbered.Length && !StartsWithOtherColumn(given, own))
        {
            return numbered;
        }

        // Too few names could start at any column, unless a skipped one shows that the user has counted.
        var hasSkip = given.Any(name => name.Key.Length == 0);
        if (given.Length == own.Length || (given.Length < own.Length && hasSkip))
        {
            return [.. Enumerable.Range(0, given.Length)];
        }

        var unknown = Enumerable.Range(0, own.Length).Where(i => own[i].Role == ChannelRole.Other).ToArray();
        return given.Length == unknown.Length && own.All(label => label.Electrode is null) ? unknown : null;
    }

    /// <summary>A list such as <c>_,Fp1,Fp2</c> counts from the file's first column, not its first channel.</summary>
    private static bool StartsWithOtherColumn(ChannelLabel[] given, ChannelLabel[] own) =>
        given[0].Electrode is null && !own[0].IsNumberedChannel;

    private static ChannelLabel[] Rename(ChannelLabel[] own, int[] columns, ChannelLabel[] given, RecordingNotes notes)
    {
        var skipped = given
            .Where(name => name is { Role: ChannelRole.Other, Key.Length: > 0 })
            .Select(name => name.Text)
            .ToList();
        if (skipped.Count > 0)
        {
            notes.Warn($"These names in --channels are no electrodes, so their columns were skipped: {Some(skipped)}.");
        }

        var unnamed = own.Where((label, i) => label.IsNumberedChannel && !columns.Contains(i)).ToList();
        if (unnamed.Count > 0)
        {
            notes.Warn($"--channels ends before these channels: {Some(unnamed.Select(label => label.Text))}.");
        }

        var labels = own.Select(label => label.WithoutElectrode()).ToArray();
        foreach (var (column, name) in columns.Zip(given).Where(pair => pair.Second.Key.Length > 0))
        {
            labels[column] = name with { Unit = name.Unit ?? own[column].Unit };
            if (own[column].Electrode is { } stated && name.Electrode is { } renamed && stated != renamed)
            {
                notes.Warn("--channels gave other names to electrodes that the file names itself.");
            }
        }

        return labels;
    }
}
