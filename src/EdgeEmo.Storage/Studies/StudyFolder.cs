using System.Globalization;
using System.Text.RegularExpressions;
using EdgeEmo.Core;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Storage.Studies;

/// <param name="Name">What the names of all its files start with.</param>
public sealed record StoredRecording(string Name, double Seconds, long Bytes, IReadOnlyList<string> Files);

/// <summary>
/// The folder that recordings go into. Each is numbered, and the number alone gives its order, because the clock may be
/// wrong. Files that it did not name are never touched. Any thread may list and open; one thread makes every change.
/// </summary>
public sealed partial class StudyFolder(string folder, IFileSystem files)
{
    public const string EegExtension = ".edf";
    public const string StatesExtension = ".states.csv";

    /// <summary>Of a recording that was cut off before its first whole second.</summary>
    internal const string EmptyExtension = ".edf.empty";

    private const string CounterFile = ".last-number";

    /// <summary>A name has room for nine digits, so a counter this high is taken for a damaged one.</summary>
    private const int CounterLimit = 900_000_000;

    public string Folder => folder;

    public StudyTrials Trials { get; } = new(Path.Combine(folder, StudyTrials.FileName), files);

    public StudyTimes Times { get; } = new(folder, files);

    internal IFileSystem Files => files;

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<StoredRecording> List() => [.. FilesByRecording().Select(Describe)];

    public bool Has(string name) => files.SizeOf(PathOf(name + EegExtension)) is not null;

    /// <summary>Null unless the name is that of one of the study's own files.</summary>
    public Stream? OpenFile(string fileName)
    {
        var isOwn = fileName == StudyTrials.FileName || OwnFile().IsMatch(fileName);
        return isOwn && files.SizeOf(PathOf(fileName)) is not null ? files.OpenRead(PathOf(fileName)) : null;
    }

    /// <summary>Creates the folder if need be.</summary>
    public long FreeBytes()
    {
        files.CreateFolder(folder);
        return files.FreeBytes(folder);
    }

    /// <summary>Throws what the file system throws for a folder that cannot be written.</summary>
    public void CheckWritable() => AdvanceCounter(0);

    /// <summary>Mends what a power cut or a full disk left unfinished, and says what it did.</summary>
    public IReadOnlyList<string> Repair()
    {
        var outcomes = new List<string>();
        foreach (var recording in FilesByRecording())
        {
            if (RecordingRepair.Run(files, PathOf(recording.Key)) is { } outcome)
            {
                outcomes.Add(outcome);
            }
        }

        return outcomes;
    }

    /// <summary>
    /// Removes recordings with their states, models and rows of the trial table. Of one that was moved away it removes
    /// the rows. A table that keeps its rows is an error, though the recordings are then gone.
    /// </summary>
    public void Delete(IReadOnlyCollection<string> names)
    {
        var moved = names.Except(FilesByRecording().Select(recording => recording.Key));
        if (moved.FirstOrDefault(name => !IsOwnName(name) || !Trials.MayMention(name)) is { } unknown)
        {
            throw new InputException(
                $"There is no recording {Names.Quote(unknown)}. The recordings request alone lists them."
            );
        }

        if (names.Count > 0)
        {
            Delete(names.Contains, Refuse);
        }
    }

    /// <summary>Deletes every recording, and the rows of those that were moved away.</summary>
    public void DeleteAll() => Delete(IsOwnName, Refuse);

    /// <summary>
    /// Deletes the oldest recordings until the rest fit the limits, and returns their names. The newest always stays.
    /// </summary>
    public IReadOnlyList<string> Trim(long? keepBytes, double? keepSeconds) => Trim(keepBytes, keepSeconds, _ => { });

    /// <summary>As the other form, but tells <paramref name="warn"/> of a table that keeps their rows.</summary>
    public IReadOnlyList<string> Trim(long? keepBytes, double? keepSeconds, Action<string> warn)
    {
        IReadOnlyList<StoredRecording> oldestFirst = keepBytes is null && keepSeconds is null ? [] : List();
        var surplus = new List<string>();
        var bytes = 0L;
        var seconds = 0.0;
        foreach (var (index, recording) in oldestFirst.Reverse().Index())
        {
            bytes += recording.Bytes;
            seconds += recording.Seconds;
            var isNewest = index == 0;
            if (!isNewest && (bytes > keepBytes || seconds > keepSeconds))
            {
                surplus.Add(recording.Name);
            }
        }

        if (surplus.Count > 0)
        {
            Delete(surplus.Contains, warn);
        }

        return surplus;
    }

    internal string PathOf(string fileName) => Path.Combine(folder, fileName);

    /// <summary>A number is never used twice, even after its recording was moved away or deleted.</summary>
    internal string NextName(DateTimeOffset time)
    {
        var number = AdvanceCounter(1);
        return string.Create(CultureInfo.InvariantCulture, $"{number:D6}_{time.UtcDateTime:yyyyMMdd'T'HHmmss}Z");
    }

    private static void Refuse(string problem) => throw new InputException(problem);

    internal static bool IsOwnName(string name) => OwnFile().IsMatch(name + EegExtension);

    private static int NumberOf(string name) =>
        int.Parse(name.AsSpan(0, name.IndexOf('_')), CultureInfo.InvariantCulture);

    [GeneratedRegex(
        @"^[0-9]{6,9}_[0-9]{8}T[0-9]{6}Z\."
            + @"(edf|edf\.empty|states\.csv|(questions\.csv|time\.json|[0-9a-f]{16}\.model)(\.~new)?)\z"
    )]
    private static partial Regex OwnFile();

    private void Delete(Func<string, bool> isChosen, Action<string> complain)
    {
        // The table goes first, so that it never names a file that is gone;
        // but on a full disk it can only be written afterwards.
        var isTableDone = Trials.TryRemoveRecordings(isChosen) is null;
        var chosen = FilesByRecording().Where(recording => isChosen(recording.Key)).SelectMany(each => each).ToList();
        foreach (var file in chosen)
        {
            files.Delete(PathOf(file));
        }

        if (chosen.Count > 0)
        {
            files.SyncFolder(folder);
        }

        if (!isTableDone && Trials.TryRemoveRecordings(isChosen) is { } cause)
        {
            complain(
                $"The recordings are deleted, but their rows are still in {PathOf(StudyTrials.FileName)}. {cause} "
                    + "Mend that and delete them again, or remove the rows by hand."
            );
        }
    }

    private int AdvanceCounter(int by)
    {
        files.CreateFolder(folder);
        var counted = ReadCounter();
        var highest = FilesByRecording().Select(recording => NumberOf(recording.Key)).DefaultIfEmpty().Max();
        var number = by + Math.Max(counted, highest);
        files.ReplaceText(PathOf(CounterFile), $"{number}\n");
        return number;
    }

    private int ReadCounter() =>
        int.TryParse(files.ReadLine(PathOf(CounterFile)), out var last) && last is > 0 and < CounterLimit ? last : 0;

    private StoredRecording Describe(IGrouping<string, string> recording)
    {
        var seconds = SecondsOf(recording.Key);
        var bytes = recording.Sum(file => files.SizeOf(PathOf(file)) ?? 0);
        return new StoredRecording(recording.Key, seconds, bytes, [.. recording]);
    }

    /// <summary>The names of each recording's files under the recording's name, oldest first.</summary>
    private IEnumerable<IGrouping<string, string>> FilesByRecording() =>
        files
            .FileNames(folder)
            .Where(file => OwnFile().IsMatch(file))
            .GroupBy(file => file[..file.IndexOf('.')])
            .OrderBy(recording => NumberOf(recording.Key));

    private double SecondsOf(string name)
    {
        try
        {
            using var file = files.OpenRead(PathOf(name + EegExtension));
            return EdfShape.Read(file) is { } shape ? shape.WholeRecords * shape.RecordSeconds : 0;
        }
        catch (Exception failure) when (Disk.IsFailure(failure) || failure is InvalidDataException)
        {
            return 0;
        }
    }
}
