using EdgeEmo.Storage.Files;

namespace EdgeEmo.Storage.Profiles;

/// <summary>
/// The earlier versions of one profile, as <c>NAME.NUMBER.KIND</c> in one folder. They are numbered,
/// because the clock may be wrong. A name holds no dot, so one profile's files are never taken for another's.
/// </summary>
internal sealed class ProfileHistory(IFileSystem files, string folder, string name)
{
    /// <summary>A whole earlier version.</summary>
    public const string Earlier = "profile";

    /// <summary>A <see cref="ProfileDifference"/> that a calibration left when it added rounds.</summary>
    public const string Extended = "extended";

    /// <summary>A <see cref="ProfileDifference"/> that a retraining, or the dropping of trials, left.</summary>
    public const string Revised = "revised";

    public const string Undone = "undone";
    public const string Damaged = "damaged";
    public const int KeptOfEachKind = 10;

    public IEnumerable<string> NewestFirst(string kind) =>
        Entries().Where(entry => entry.Kind == kind).Select(entry => entry.Path);

    /// <summary>What a rollback can return to, newest first.</summary>
    public List<Entry> Versions() => [.. Entries().Where(entry => entry.Kind is Earlier or Extended or Revised)];

    public string NextPath(string kind)
    {
        files.CreateFolder(folder);
        var number = (Entries().FirstOrDefault()?.Number ?? 0) + 1;
        return Path.Combine(folder, $"{name}.{number:D6}.{kind}");
    }

    public void Add(string path, string kind) => files.Copy(path, NextPath(kind));

    /// <summary>Differences that rested on a version which is now damaged can never be made whole.</summary>
    public void DropNewestDifferences() => Delete(Versions().TakeWhile(entry => !entry.IsWhole));

    /// <summary>Only later calibrations or a lack of room push a calibration out, never retrainings.</summary>
    public void Prune(long minFreeBytes)
    {
        var aside = Entries().Where(entry => entry.Kind is Undone or Damaged);
        Delete(aside.GroupBy(entry => entry.Kind).SelectMany(kind => kind.Skip(KeptOfEachKind)));
        KeepCalibrations(KeptOfEachKind);
        Delete(Retrainings().Skip(KeptOfEachKind));
        MakeRoom(minFreeBytes);
    }

    public void Clear()
    {
        var names = files
            .FileNames(folder)
            .Where(file => file.StartsWith($"{name}.", StringComparison.Ordinal))
            .ToList();
        foreach (var file in names)
        {
            files.Delete(Path.Combine(folder, file));
        }

        if (names.Count > 0)
        {
            files.SyncFolder(folder);
        }
    }

    public void MoveTo(string newName)
    {
        var entries = Entries().ToList();
        foreach (var entry in entries)
        {
            files.Move(entry.Path, Path.Combine(folder, $"{newName}.{entry.Number:D6}.{entry.Kind}"));
        }

        if (entries.Count > 0)
        {
            files.SyncFolder(folder);
        }

        Clear();
    }

    /// <summary>Not the first revision after a calibration, which holds that calibration as it was made.</summary>
    private IEnumerable<Entry> Retrainings()
    {
        var versions = Versions();
        return versions
            .Zip(versions.Skip(1))
            .Where(pair => pair is { First.Kind: Revised, Second.Kind: Revised })
            .Select(pair => pair.First);
    }

    /// <summary>A difference rests on the versions after it, so all older ones go with a version.</summary>
    private void KeepCalibrations(int count)
    {
        var versions = Versions();
        if (versions.Where(entry => entry.Kind != Revised).ElementAtOrDefault(count) is { } surplus)
        {
            Delete(versions.Where(entry => entry.Number <= surplus.Number).Reverse());
        }
    }

    /// <summary>Only whole versions take room worth having, and the newest of them always stays.</summary>
    private void MakeRoom(long minFreeBytes)
    {
        var undone = Entries().Where(entry => entry.Kind == Undone).Skip(1).Reverse();
        var whole = Versions().Where(entry => entry.IsWhole).Skip(1).Reverse();
        foreach (var oldest in undone.Concat(whole).ToList())
        {
            if (minFreeBytes == 0 || files.FreeBytes(folder) >= minFreeBytes)
            {
                return;
            }

            Delete(oldest.IsWhole ? Versions().Where(entry => entry.Number <= oldest.Number).Reverse() : [oldest]);
        }
    }

    private void Delete(IEnumerable<Entry> entries)
    {
        foreach (var entry in entries.ToList())
        {
            files.Delete(entry.Path);
        }
    }

    /// <summary>Newest first.</summary>
    private IEnumerable<Entry> Entries() =>
        files.FileNames(folder).Select(Parse).OfType<Entry>().OrderByDescending(entry => entry.Number);

    private Entry? Parse(string file) =>
        file.Split('.') is [var owner, var digits, var kind] && owner == name && uint.TryParse(digits, out var number)
            ? new Entry(number, kind, Path.Combine(folder, file))
            : null;

    internal sealed record Entry(long Number, string Kind, string Path)
    {
        public bool IsWhole => Kind == Earlier;
    }
}
