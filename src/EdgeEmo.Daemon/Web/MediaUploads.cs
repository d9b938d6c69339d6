using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Storage.Files;
using Microsoft.AspNetCore.Http;

namespace EdgeEmo.Daemon.Web;

/// <summary>
/// Takes a picture or a piece of music into the <see cref="MediaFolder"/>. Every limit is checked before the file is
/// read, it goes straight to the disk, and it never replaces another.
/// </summary>
internal sealed class MediaUploads(MediaFolder media, Live<DiskReserve> reserve)
{
    private const long Megabyte = 1_000_000;
    private const long MaxTotalBytes = 300 * Megabyte;
    private const int MaxStemLength = 48;

    /// <summary>Hidden, so never listed. Fixed, so that what a power cut leaves behind is reused.</summary>
    private const string UnfinishedName = ".upload";

    private int _isBusy;

    public static IReadOnlyDictionary<string, long> MaxBytesByKind { get; } =
        new Dictionary<string, long> { ["image"] = 10 * Megabyte, ["audio"] = 30 * Megabyte };

    /// <summary>A refusal is an <see cref="InputException"/> or a <see cref="RefusalException"/>.</summary>
    public async Task AddAsync(string label, string fileName, long bytes, Stream content, CancellationToken stop)
    {
        label = Names.CheckLabel(label);
        var kind = CheckKindAndSize(fileName, bytes);
        if (Interlocked.Exchange(ref _isBusy, 1) == 1)
        {
            throw new RefusalException(
                StatusCodes.Status409Conflict,
                "Another file is being added. Try again shortly."
            );
        }

        try
        {
            Disk.Instance.CreateFolder(media.Root);
            var folder = FolderWithRoom(label, bytes);
            var head = new byte[Math.Min(bytes, MediaTypes.HeadBytes)];
            await content.ReadExactlyAsync(head, stop);
            if (MediaTypes.KindOfContent(head) != kind)
            {
                throw WrongKind($"{Names.Quote(fileName)} does not hold what its ending says.");
            }

            await StoreAsync(folder, fileName, head, content, stop);
        }
        finally
        {
            Volatile.Write(ref _isBusy, 0);
        }
    }

    private static string CheckKindAndSize(string fileName, long bytes)
    {
        if (MediaTypes.KindOf(fileName) is not { } kind || !MaxBytesByKind.TryGetValue(kind, out var maxBytes))
        {
            throw WrongKind($"{Names.Quote(fileName)} is not a kind of file that can be added.");
        }

        if (bytes > maxBytes)
        {
            throw new RefusalException(
                StatusCodes.Status413PayloadTooLarge,
                $"{Names.Quote(fileName)} is larger than {maxBytes / Megabyte} MB. Choose a smaller one."
            );
        }

        return kind;
    }

    private static RefusalException WrongKind(string cause) =>
        new(
            StatusCodes.Status415UnsupportedMediaType,
            $"{cause} Use a picture such as JPEG or PNG, or music such as MP3 or M4A."
        );

    private static RefusalException Full(string cause) =>
        new(StatusCodes.Status507InsufficientStorage, $"{cause} Remove some files first.");

    /// <summary>Phones call every picture "image.jpg", so a name that is taken gets a number.</summary>
    private static string FreePath(string folder, string fileName)
    {
        var letters = Names
            .Normalize(Path.GetFileNameWithoutExtension(fileName))
            .EnumerateRunes()
            .Take(MaxStemLength)
            .Select(letter => Rune.IsLetterOrDigit(letter) || letter.Value is ' ' or '_' ? letter : new Rune('-'));
        var stem = string.Concat(letters).Trim() is { Length: > 0 } plain ? plain : "file";
        var ending = Path.GetExtension(fileName).ToLowerInvariant();
        var path = Path.Combine(folder, stem + ending);
        for (var number = 2; Path.Exists(path); number++)
        {
            path = Path.Combine(folder, $"{stem}-{number}{ending}");
        }

        return path;
    }

    private string FolderWithRoom(string label, long bytes)
    {
        var folders = media.Folders.ToArray();
        var own = Array.Find(folders, folder => MediaFolder.LabelOf(folder) == label);
        var path = own?.FullName ?? Path.Combine(media.Root, label);
        if (own is null && folders.Length >= MediaFolder.MaxFolders)
        {
            throw Full($"There are files for {MediaFolder.MaxFolders} labels already.");
        }

        if (own is null && Path.Exists(path))
        {
            throw new InputException($"media/{label} on the device is a link or a file, so nothing is added to it.");
        }

        if (MediaFolder.FilesIn(own).Count() >= MediaFolder.MaxFilesPerFolder)
        {
            throw Full($"'{label}' has {MediaFolder.MaxFilesPerFolder} files already.");
        }

        if (folders.SelectMany(MediaFolder.FilesIn).Sum(file => file.Length) + bytes > MaxTotalBytes)
        {
            throw Full($"The pictures and music would take more than {MaxTotalBytes / Megabyte} MB together.");
        }

        if (Disk.Instance.FreeBytes(media.Root) - bytes < reserve.Value.MinFreeBytes)
        {
            throw Full("The device's disk is nearly full.");
        }

        return path;
    }

    private async Task StoreAsync(string folder, string fileName, byte[] head, Stream rest, CancellationToken stop)
    {
        var disk = Disk.Instance;
        var unfinished = Path.Combine(media.Root, UnfinishedName);
        try
        {
            await using (var file = disk.Create(unfinished))
            {
                await file.WriteAsync(head, stop);
                await rest.CopyToAsync(file, stop);
                disk.Sync(file);
            }

            disk.CreateFolder(folder);
            disk.Move(unfinished, FreePath(folder, fileName));
            disk.SyncFolder(folder);
        }
        finally
        {
            disk.Delete(unfinished);
        }
    }
}
