using System.IO.Hashing;
using System.Text;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Recording;
using EdgeEmo.Storage.Copies;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Copying;

/// <summary>Copies a daemon's study to a stick or a remote, and puts the outcome into words.</summary>
internal sealed class Courier
{
    private const int NoSpace = 28;

    private readonly StudyFolder _study;
    private readonly string _ownFolder;

    public Courier(ConfigTable config, Machine machine)
    {
        var device = DeviceSettings.Read(config);
        _study = new StudyFolder(RecordingSettings.Read(config.Table("recording")).FolderOn(device), Disk.Instance);
        _ownFolder = FolderOf(device, machine);
    }

    public CopyStatus ToStick(string stick) =>
        Copy(new FolderPlace(Path.Combine(stick, _ownFolder)), "The stick", (failure, copy) =>
            failure.HResult == NoSpace
                ? $"The stick is full.{Lack(copy)} Nothing is lost. Make room on it, or take a larger one."
                : $"The stick failed, or was pulled too early.{Lack(copy)} Nothing is lost. "
                    + $"Plug it in again, or take another. The cause: {failure.Message}"
        );

    public CopyStatus ToRemote(string remote) =>
        Copy(
            new RclonePlace(remote[^1] is ':' or '/' ? remote + _ownFolder : $"{remote}/{_ownFolder}"),
            $"The remote {remote}",
            (failure, copy) =>
                $"Sending to {remote} failed.{Lack(copy)} Nothing is lost, and the next try goes on. {failure.Message}"
        );

    /// <summary>
    /// Two devices may have been given one id, and a fresh system numbers its recordings from 1 again. Neither may
    /// write over another's files.
    /// </summary>
    private static string FolderOf(DeviceSettings device, Machine machine)
    {
        var plainId = string.Concat(device.Id.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '-'));
        var installation = Encoding.UTF8.GetBytes(device.Fingerprint + machine.Read("/etc/machine-id"));
        return $"{plainId}_{Crc32.HashToUInt32(installation):x8}";
    }

    private static string Lack(StudyCopy copy)
    {
        var megabytes = Math.Ceiling((double)copy.MissingBytes / RecordingSettings.BytesPerMegabyte);
        return copy.MissingCount > 0
            ? $" It lacks {copy.MissingCount} of {Recordings(copy.ClosedCount)} ({megabytes} MB)."
            : "";
    }

    private static string Recordings(int count) => count == 1 ? "1 closed recording" : $"{count} closed recordings";

    private CopyStatus Copy(ICopyPlace place, string placeName, Func<Exception, StudyCopy, string> explain)
    {
        StudyCopy? copy = null;
        try
        {
            copy = new StudyCopy(_study, place);
            copy.Run();
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            return new CopyStatus(
                CopyPhase.Failed,
                copy is null ? $"The recordings cannot be copied. {failure.Message}" : explain(failure, copy)
            );
        }

        if (copy.Problems is [var problem, ..])
        {
            return new CopyStatus(CopyPhase.Failed, $"{placeName} did not get everything.{Lack(copy)} {problem}");
        }

        var held = copy.ClosedCount - copy.MissingCount!.Value;
        var result =
            held == 0
                ? $"{placeName} got no recording, as none is closed."
                : $"{placeName} has a checked copy of {Recordings(held)} ({copy.NewCount} new) in {_ownFolder}.";
        return new CopyStatus(
            CopyPhase.Done,
            copy.IsOneOpen ? $"{result} The open one is left for next time." : result
        );
    }
}
