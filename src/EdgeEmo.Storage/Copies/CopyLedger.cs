namespace EdgeEmo.Storage.Copies;

/// <summary>
/// Which version of each file the copy holds, so that none is read twice. It lies in the copy, so every stick has its
/// own. A line that is lost or damaged only has its file compared again.
/// </summary>
internal sealed class CopyLedger(CheckedFiles files)
{
    private const string FileName = "checked.txt";

    private readonly HashSet<string> _lines = [.. files.Fetch(FileName, File.ReadAllLines) ?? []];
    private bool _hasNews;

    public bool Lists(FileInfo original) =>
        files.Has(original.Name, original.Length) && _lines.Contains(LineOf(original));

    public void Add(FileInfo original)
    {
        _lines.RemoveWhere(line => line.StartsWith($"{original.Name} ", StringComparison.Ordinal));
        _lines.Add(LineOf(original));
        _hasNews = true;
    }

    public void Save()
    {
        if (_hasNews)
        {
            files.PutText(FileName, string.Concat(_lines.Order(StringComparer.Ordinal).Select(line => $"{line}\n")));
            _hasNews = false;
        }
    }

    private static string LineOf(FileInfo file) => $"{file.Name} {file.Length} {file.LastWriteTimeUtc:O}";
}
