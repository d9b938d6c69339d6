using System.Globalization;
using EdgeEmo.Core;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Storage.Trials;

/// <summary>Cuts a table's trials out of their recordings, reading each recording once.</summary>
public static class TrialLoader
{
    /// <summary>For the rounding in a difference such as 31.3 - 1.3.</summary>
    internal const double SlackSeconds = 1e-6;

    private const int MaxRoundNumber = 999_999_999;

    /// <summary>In row order, with the channels in the first recording's order.</summary>
    /// <param name="warn">Told what was assumed or repaired in a recording.</param>
    public static IReadOnlyList<Trial> Load(
        IReadOnlyList<TrialRow> rows,
        Func<string, IRecording> open,
        Action<string>? warn = null
    )
    {
        var sessions = Number(rows.Select(row => row.Session));
        var rounds = Number(rows.Select(row => row.Round));
        var trials = new Trial[rows.Count];
        Montage? montage = null;
        foreach (var file in rows.Index().GroupBy(row => row.Item.File))
        {
            var fileRows = file.Select(row => row.Item).ToList();
            using var recording = fileRows[0].Blaming(() => open(file.Key));
            montage ??= recording.Format.Montage;
            CheckMontage(fileRows[0], recording.Format.Montage, rows[0], montage);
            var spans = fileRows.Select(row => (row.StartSeconds, row.EndSeconds));
            var clips = fileRows[0].Blaming(() => ClipReader.Read(recording, [.. spans]));
            foreach (var ((index, row), clip) in file.Zip(clips))
            {
                CheckLength(row, clip, open);
                trials[index] = new Trial(Reorder(clip, montage), row.Label, row.Rating)
                {
                    Subject = row.Subject,
                    Session = row.Session is null ? null : sessions[row.Session],
                    Round = row.Round is null ? null : rounds[row.Round],
                    Start = new TrialStart(Clock: file.First().Index, row.StartSeconds),
                };
            }

            foreach (var warning in recording.Warnings)
            {
                warn?.Invoke($"{Path.GetFileName(file.Key)}: {warning}");
            }
        }

        return trials;
    }

    // Whole numbers stand for themselves. Any other text is numbered after them, in order of appearance.
    private static Dictionary<string, int> Number(IEnumerable<string?> cells)
    {
        var names = cells.OfType<string>().Distinct().ToList();
        var last = names.Max(WholeNumber) ?? 0;
        var numbers = new Dictionary<string, int>();
        foreach (var name in names)
        {
            if (WholeNumber(name) is { } own)
            {
                numbers[name] = own;
            }
            else
            {
                last++;
                numbers[name] = last;
            }
        }

        return numbers;
    }

    private static int? WholeNumber(string round)
    {
        var text = round.Replace(',', '.');
        var isNumber = decimal.TryParse(
            text,
            NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out var value
        );
        return isNumber && decimal.IsInteger(value) && value <= MaxRoundNumber ? (int)value : null;
    }

    internal static void CheckElectrodeCount(TrialRow row, Montage found)
    {
        if (found.Count < Limits.MinElectrodes)
        {
            throw row.Fault(
                $"{Path.GetFileName(row.File)} has {found.Count} named electrodes, "
                    + $"and at least {Limits.MinElectrodes} are needed. Name a recording of raw EEG."
            );
        }
    }

    private static void CheckMontage(TrialRow row, Montage found, TrialRow firstRow, Montage wanted)
    {
        CheckElectrodeCount(row, found);
        if (!found.Names.ToHashSet().SetEquals(wanted.Names))
        {
            throw row.Fault(
                $"the montages are mixed: {Path.GetFileName(row.File)} has the electrodes {found}, "
                    + $"but {Path.GetFileName(firstRow.File)} in row {firstRow.Line} "
                    + $"has {wanted}. Make one table for each montage."
            );
        }
    }

    private static void CheckLength(TrialRow row, EegClip clip, Func<string, IRecording> open)
    {
        var wantedSeconds = (row.EndSeconds - row.StartSeconds) ?? 1;
        if (clip.Seconds < Math.Floor(wantedSeconds + SlackSeconds))
        {
            var span = row.EndSeconds is { } end ? $"from {row.StartSeconds} to {end} s" : $"from {row.StartSeconds} s";
            using var recording = open(row.File);
            throw row.Fault(
                $"the trial {span} runs past the end of {Path.GetFileName(row.File)}, "
                    + $"which lasts {TrialSize.SecondsOf(recording):0.###} s. "
                    + "start_s and end_s count seconds from the recording's start."
            );
        }
    }

    private static EegClip Reorder(EegClip clip, Montage montage)
    {
        if (clip.Montage.Equals(montage))
        {
            return clip;
        }

        var sources = montage.Names.Select(clip.Montage.IndexOf).ToArray();
        var microvolts = new float[clip.Microvolts.Length];
        for (var i = 0; i < microvolts.Length; i++)
        {
            var channel = i % sources.Length;
            microvolts[i] = clip.Microvolts[i - channel + sources[channel]];
        }

        return new EegClip(montage, microvolts);
    }
}
