using EdgeEmo.Core;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Storage.Recordings.Reading;

/// <summary>Decides which of a file's columns or signals are electrodes, with the user's help where it was given.</summary>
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
            if (labels[i].Electrode is { } electrode && !seen.Add(electrode))
            {
                notes.Warn(
                    $"{electrode.Name} appears more than once: only the first was read. To choose another, name every column with --channels."
                );
                labels[i] = labels[i] with { Electrode = null };
            }
        }

        return seen.Count <= Limits.Electrodes
            ? labels
            : throw new InputException(
                $"{path} has {seen.Count} electrodes, and the limit is {Limits.Electrodes}: list those to keep with --channels."
            );
    }

    /// <summary>The first few names, for a message.</summary>
    public static string Some(IEnumerable<string> names) =>
        string.Join(", ", names.Take(6).Select(Names.Quote))
        + (names.Count() - 6 is > 0 and var more ? $" and {more} more" : "");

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
        return
        [
            .. labels.Select(label =>
                (isBipolar && label.Reference is not null)
                || (label.Key is [var bank, >= '0' and <= '9', ..] && banks.Contains(bank))
                    ? label with
                    {
                        Electrode = null,
                    }
                    : label
            ),
        ];
    }

    private static ChannelLabel[] Apply(string path, ChannelLabel[] own, ChannelLabel[] given, RecordingNotes notes)
    {
        var ownElectrodes = own.Select(label => label.Electrode).OfType<Electrode>().ToHashSet();
        var wanted = given.Select(name => name.Electrode).OfType<Electrode>().ToList();
        if (
            wanted.Count > 0
            && wanted.All(ownElectrodes.Contains)
            && (wanted.Count == given.Length || given.Length != own.Length)
        )
        {
            return
            [
                .. own.Select(label =>
                    label.Electrode is null || wanted.Contains(label.Electrode)
                        ? label
                        : label with
                        {
                            Electrode = null,
                        }
                ),
            ];
        }

        // Too few names could start at any column, unless a skipped one shows that the user has counted.
        var unknown = Enumerable.Range(0, own.Length).Where(i => own[i].Role == ChannelRole.Other).ToArray();
        var columns =
            given.Length == own.Length || (given.Length < own.Length && given.Any(name => name.Key.Length == 0))
                ? [.. Enumerable.Range(0, given.Length)]
            : given.Length == unknown.Length && ownElectrodes.Count == 0 ? unknown
            : null;
        if (columns is null || wanted.Count == 0)
        {
            throw new InputException(
                $"--channels ({Some(given.Select(name => name.Text))}; {given.Length} in all) does not fit {path}, which has {own.Length} columns. "
                    + "Give a 10-10 name for each column in order, with _ for one to skip"
                    + (
                        ownElectrodes.Count > 0
                            ? $", or choose among its electrodes: {string.Join(',', ownElectrodes.Select(e => e.Name))}."
                            : "."
                    )
            );
        }

        if (
            given.Where(name => name is { Role: ChannelRole.Other, Key.Length: > 0 }).Select(name => name.Text).ToList()
            is [_, ..] skipped
        )
        {
            notes.Warn($"These names in --channels are no electrodes, so their columns were skipped: {Some(skipped)}.");
        }

        var labels = own.Select(label => label with { Electrode = null }).ToArray();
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
