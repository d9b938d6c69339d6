using EdgeEmo.Storage.Files;

namespace EdgeEmo.Storage.Profiles;

/// <summary>
/// The earlier versions of one profile, as <c>NAME.NUMBER.KIND</c> in one folder. They are numbered, because the clock may be wrong.
/// A name holds no dot, so one profile's files are never taken for another's.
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
        files.Copy(path, Path.Combine(folder, $"{name}.{Entries().FirstOrDefault().Number + 1:D6}.{kind}"));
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
        names.ForEach(file => files.Delete(Path.Combine(folder, file)));
        if (names.Count > 0)
        {
            files.SyncFolder(folder);
        }
    }

    private IEnumerable<(long Number, string Kind, string Path)> Entries() =>
        from file in files.FileNames(folder)
        let parts = file.Split('.')
        where parts.Length == 3 && parts[0] == name && uint.TryParse(parts[1], out _)
        let number = long.Parse(parts[1])
        orderby number descending
        select (number, parts[2], Path.Combine(folder, file));
}
