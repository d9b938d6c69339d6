using EdgeEmo.Storage.Files;

namespace EdgeEmo.Storage.Profiles;

/// <summary>
/// The earlier versions of one profile, as <c>NAME.NUMBER.KIND</c> in one folder. They are numbered,
/// because the clock may be wrong. A name holds no dot, so one profile's files are never taken for another's.
/// </summary>
internal sealed class ProfileHistory(IFileSystem files, string folder, string name)
{
    public const string Earlier = "profile";
    public const string Undone = "undone";
    public const string Damaged = "damaged";
    public const int KeptOfEachKind = 10;

    public IEnumerable<string> NewestFirst(string kind) =>
        Entries().Where(entry => entry.Kind == kind).Select(entry => entry.Path);

    public void Add(string path, string kind)
    {
        files.CreateFolder(folder);
        var number = (Entries().FirstOrDefault()?.Number ?? 0) + 1;
        files.Copy(path, Path.Combine(folder, $"{name}.{number:D6}.{kind}"));
    }

    public void Prune()
    {
        foreach (var entry in Entries().GroupBy(entry => entry.Kind).SelectMany(kind => kind.Skip(KeptOfEachKind)))
        {
            files.Delete(entry.Path);
        }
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

    /// <summary>Newest first.</summary>
    private IEnumerable<Entry> Entries() =>
        files.FileNames(folder).Select(Parse).OfType<Entry>().OrderByDescending(entry => entry.Number);

    private Entry? Parse(string file) =>
        file.Split('.') is [var owner, var digits, var kind] && owner == name && uint.TryParse(digits, out var number)
            ? new Entry(number, kind, Path.Combine(folder, file))
            : null;

    private sealed record Entry(long Number, string Kind, string Path);
}
