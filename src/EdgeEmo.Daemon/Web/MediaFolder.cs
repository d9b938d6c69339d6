using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Daemon.Web;

/// <summary>The user's pictures, music and video, in a folder for each label.</summary>
internal sealed class MediaFolder(WebSettings settings, DeviceSettings device)
{
    public const int MaxFolders = 64;
    public const int MaxFilesPerFolder = 200;

    public string Root { get; } = settings.MediaDir ?? Path.Combine(device.StateDir, "media");

    public IEnumerable<DirectoryInfo> Folders => ServedFolder.Folders(new DirectoryInfo(Root)).Take(MaxFolders);

    public static string LabelOf(DirectoryInfo folder) => Names.Normalize(folder.Name.ToLowerInvariant()).Trim();

    public static IEnumerable<FileInfo> FilesIn(DirectoryInfo? folder) =>
        ServedFolder
            .Files(folder)
            .Where(file => MediaTypes.KindOf(file.Name) is not null)
            .Take(MaxFilesPerFolder)
            .OrderBy(file => file.Name, StringComparer.Ordinal);

    public IReadOnlyList<MediaFile> List() =>
        [.. Folders.SelectMany(folder => FilesIn(folder).Select(file => Describe(folder, file)))];

    /// <summary>Only a file that could be listed.</summary>
    public FileInfo Find(string[] path)
    {
        var file = ServedFolder.Find(Root, path);
        return MediaTypes.KindOf(file.Name) is null ? throw RefusalException.NotFound() : file;
    }

    public void Delete(string[] path)
    {
        var file = Find(path);
        Disk.Instance.Delete(file.FullName);

        // An empty folder would count against the limit for ever.
        if (path.Length == 2 && !file.Directory!.EnumerateFileSystemInfos().Any())
        {
            file.Directory.Delete();
        }
    }

    private static MediaFile Describe(DirectoryInfo folder, FileInfo file) =>
        new(
            LabelOf(folder),
            MediaTypes.KindOf(file.Name)!,
            Url: $"media/{Uri.EscapeDataString(folder.Name)}/{Uri.EscapeDataString(file.Name)}"
        );
}
