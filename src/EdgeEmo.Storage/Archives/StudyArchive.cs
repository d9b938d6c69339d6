using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Storage.Recordings.Bids;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Storage.Archives;

/// <summary>
/// A study, or one subject's part of it, as a zip. It only reads the folder, one recording at a time, so the daemon can
/// go on recording and deleting meanwhile.
/// </summary>
public sealed class StudyArchive
{
    private const int MaxNotes = 200;

    private readonly StudyFolder _study;
    private readonly ExportPlan _plan;
    private readonly BidsOptions? _bids;
    private readonly List<string> _notes = [];
    private int _unlistedNotes;

    /// <summary>Refuses with an <see cref="InputException"/> whatever it can before the first byte is due.</summary>
    /// <param name="subject">Null for everybody.</param>
    /// <param name="bids">Null for the study's own files.</param>
    public StudyArchive(StudyFolder study, string? subject, BidsOptions? bids)
    {
        bids?.Check();
        _study = study;
        _bids = bids;
        _plan = LiveSources.Plan(study, subject, needsTrials: subject is not null || bids is not null);
        var wanted = _plan.Recordings.Where(recording => _plan.Takes(recording, _ => { }));
        if (!wanted.Any(recording => recording.Fault is null || (subject is null && bids is null)))
        {
            throw new InputException(
                _plan.Recordings.Count == 0
                    ? "Nothing has been recorded yet."
                    : "Each recording is damaged, or has trials of several subjects. Download the whole study as raw."
            );
        }
    }

    /// <summary>As the study spells the name. Null for everybody.</summary>
    public string? Subject => _plan.Only;

    /// <summary>After a failure the zip has no directory, so no reader takes it for complete.</summary>
    /// <param name="output">It need not seek, and is left open.</param>
    /// <param name="now">The date of the files in it.</param>
    public void WriteTo(Stream output, DateTimeOffset now) => ZipTarget.Write(output, now, Fill);

    private void Fill(IArchiveTarget target)
    {
        if (_bids is null)
        {
            new RawFiles(_study, _plan, target, Note).Write();
        }
        else
        {
            new BidsDataset(_plan, target, _bids, Note).Write("EdgeEmo study");
        }

        var (name, text) = _bids is null ? ("README.txt", RawFiles.Readme) : ("README", BidsDataset.Readme);
        target.Add(name, file => file.Write(Encoding.UTF8.GetBytes(text + NotesText())));
    }

    private void Note(string note)
    {
        if (_notes.Count == MaxNotes)
        {
            _unlistedNotes++;
            return;
        }

        // The device's folders mean nothing to whoever unpacks this.
        var folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(_study.Folder)) + Path.DirectorySeparatorChar;
        _notes.Add(note.Replace(folder, "", StringComparison.Ordinal));
    }

    private string NotesText()
    {
        var more = _unlistedNotes == 0 ? "" : $"- And {_unlistedNotes} more.\n";
        return _notes.Count == 0
            ? ""
            : $"\nNotes on this download:\n{string.Concat(_notes.Select(note => $"- {note}\n"))}{more}";
    }
}
