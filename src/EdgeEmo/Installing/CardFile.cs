using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Installing;

/// <summary><c>edgeemo.toml</c> on the boot partition, and our answer beside it.</summary>
internal sealed class CardFile(IReadOnlyList<string> paths)
{
    private const int MaxBytes = 64 * 1024;

    /// <summary>Before Bookworm the partition was /boot itself.</summary>
    private static readonly string[] Folders = ["/boot/firmware", "/boot"];

    /// <summary>Notepad adds .txt, and Windows hides that it did.</summary>
    private static readonly string[] FileNames = ["edgeemo.toml", "edgeemo.toml.txt", "edgeemo.txt"];

    public string Path => paths[0];

    /// <summary>Null where there is none.</summary>
    public static CardFile? Find(Machine machine) =>
        Folders
            .Select(folder => machine.List(folder).Where(IsOurs).Select(machine.PathOf).ToList())
            .Where(found => found.Count > 0)
            .Select(found => new CardFile(found))
            .FirstOrDefault();

    public string Read(Action<string> warn) =>
        paths.Count == 1
            ? TextFile.ReadAll(Path, MaxBytes, warn)
            : throw new InputException($"There are both {string.Join(" and ", paths)}. Keep one of them.");

    /// <summary>Replaces the file, then overwrites what it held, which FAT would leave to be undeleted.</summary>
    public void Rewrite(string text)
    {
        using var old = new FileStream(Path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        Disk.Instance.Replace(Path, file => file.Write(ForNotepad(text)));
        old.Write(new byte[old.Length]);
        Disk.Instance.Sync(old);
    }

    /// <summary>Writes only news, since FAT does not survive every power cut.</summary>
    public void Answer(string text)
    {
        var path = System.IO.Path.Combine(System.IO.Path.GetDirectoryName(Path)!, "edgeemo-status.txt");
        var bytes = ForNotepad(text);
        if (Disk.Instance.SizeOf(path) != bytes.Length || !File.ReadAllBytes(path).SequenceEqual(bytes))
        {
            Disk.Instance.Replace(path, file => file.Write(bytes));
        }
    }

    private static bool IsOurs(string path) =>
        FileNames.Contains(System.IO.Path.GetFileName(path), StringComparer.OrdinalIgnoreCase);

    private static byte[] ForNotepad(string text) => Encoding.UTF8.GetBytes('\uFEFF' + text.Replace("\n", "\r\n"));
}
