using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Studies;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Storage.Copies;

/// <summary>
/// Brings a copy of a study's closed recordings and tables up to date, while the daemon may be recording. It changes
/// nothing in the study, and takes no recording or row from the copy. Wherever it is cut off, the next one goes on.
/// </summary>
public sealed class StudyCopy(StudyFolder study, ICopyPlace place)
{
    private readonly ClosedRecordings _closed = ClosedRecordings.Of(study);
    private readonly List<string> _problems = [];
    private List<ClosedRecording>? _missing;

    public int ClosedCount => _closed.All.Count;

    /// <summary>A further recording is still being written, and is left for the next copy.</summary>
    public bool IsOneOpen => _closed.IsOneOpen;

    /// <summary>The recordings that this run has brought, whole or in part.</summary>
    public int NewCount { get; private set; }

    /// <summary>The closed recordings that the copy still lacks. Null if it could not be looked at.</summary>
    public int? MissingCount => _missing?.Count;

    public long MissingBytes => _missing?.Sum(recording => recording.Files.Sum(file => file.Length)) ?? 0;

    /// <summary>What could not be copied, though the rest was.</summary>
    public IReadOnlyList<string> Problems => _problems;

    /// <summary>Throws what the place throws. The counts then say how far it came.</summary>
    public void Run()
    {
        var files = new CheckedFiles(place);
        try
        {
            Update(files, new CopyLedger(files));
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            TryToDiscard(files);
            throw;
        }
    }

    private static void TryToDiscard(CheckedFiles files)
    {
        try
        {
            files.DiscardStaged();
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            // The next copy clears up.
        }
    }

    private void Update(CheckedFiles files, CopyLedger ledger)
    {
        _missing = [.. _closed.All.Where(recording => !recording.Files.All(ledger.Lists))];
        var trials = new CopiedTable(study, StudyTrials.FileName, TrialHeader.File, files);
        var participants = new CopiedTable(study, StudyParticipants.FileName, TrialHeader.Subject, files);
        _problems.AddRange(new[] { trials.Problem, participants.Problem }.OfType<string>());

        // A row whose file is not there would keep the copy's table from being trained on or exported.
        bool IsAbsent(string name) => StudyFolder.IsOwnName(name) && !files.Has(name + StudyFolder.EegExtension);

        participants.Update(isWithheld: _ => false);
        trials.Update(IsAbsent);
        foreach (var recording in _missing.ToList())
        {
            var stale = recording.Files.Where(file => !ledger.Lists(file)).ToList();
            if (Stage(stale, files) is not { } staged)
            {
                files.DiscardStaged();
                continue;
            }

            // The rows go first: once the EEG is there, somebody may delete the original, and its rows with it.
            trials.Update(name => name != recording.Name && IsAbsent(name));
            staged.ForEach(files.Commit);
            stale.ForEach(ledger.Add);
            ledger.Save();
            NewCount += staged.Count > 0 ? 1 : 0;
            _missing.Remove(recording);
        }
    }

    /// <summary>Names those that the copy did not hold already. Null if one is gone or cannot be opened.</summary>
    private List<string>? Stage(List<FileInfo> originals, CheckedFiles files)
    {
        var staged = new List<string>();
        foreach (var original in originals)
        {
            using var content = Open(original);
            if (content is null)
            {
                return null;
            }

            if (!files.Holds(original.Name, content))
            {
                files.Stage(original.Name, content);
                staged.Add(original.Name);
            }
        }

        // What was deleted or withdrawn meanwhile is not handed over.
        return originals.TrueForAll(original => File.Exists(original.FullName)) ? staged : null;
    }

    private Stream? Open(FileInfo original)
    {
        try
        {
            return study.Files.OpenRead(original.FullName);
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            if (failure is not FileNotFoundException)
            {
                _problems.Add($"{original.Name} could not be read, so its recording was left out. {failure.Message}");
            }

            return null;
        }
    }
}
