using EdgeEmo.Daemon;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Recording;
using EdgeEmo.Daemon.Time;

namespace EdgeEmo.Doctor;

/// <summary>The disk and the clock.</summary>
internal sealed class SystemChecks(Machine machine)
{
    private const long BytesPerMegabyte = RecordingSettings.BytesPerMegabyte;

    // A profile of the default calibration is a few megabytes, and its older versions are kept.
    private const long LeastFreeBytes = 50 * BytesPerMegabyte;

    public CheckResult CheckDisk(string folder, long wantedFreeBytes)
    {
        // The daemon creates what is missing, so it is the nearest folder which exists that matters.
        var existing = folder;
        while (!Path.Exists(existing))
        {
            existing = Path.GetDirectoryName(existing)!;
        }

        if (!Directory.Exists(existing) || !machine.CanWrite(existing))
        {
            return CheckResult.Fault(
                "disk",
                $"The user {machine.User} cannot write to {folder}.",
                "Give that user the folder, check that the disk is not read-only, or choose another folder."
            );
        }

        var freeBytes = machine.FreeBytes(existing);
        var detail = $"{folder} has {freeBytes / BytesPerMegabyte} MB free.";
        if (freeBytes < LeastFreeBytes)
        {
            return CheckResult.Fault("disk", detail, "Make room, or a new calibration may not be saved.");
        }

        if (freeBytes < wantedFreeBytes)
        {
            var remedy = $"Make room: recording stops below {wantedFreeBytes / BytesPerMegabyte} MB.";
            return CheckResult.Warning("disk", detail, remedy);
        }

        return CheckResult.Ok("disk", detail);
    }

    public CheckResult CheckClock(DateTimeOffset now)
    {
        const string Remedy =
            "Connect to a network and run 'sudo timedatectl set-ntp true', or set the date. "
            + "Only time stamps and TLS depend on it. With no network, open the page: recordings then get the "
            + "phone's time.";
        var time = $"{now.UtcDateTime:yyyy-MM-dd HH:mm} UTC";
        if (now.Year < Product.ReleaseYear)
        {
            return CheckResult.Warning(
                "clock",
                $"The clock says {time}, which is before this program was made.",
                Remedy
            );
        }

        return new SystemClock(TimeProvider.System, machine).IsSynchronised()
            ? CheckResult.Ok("clock", $"{time}, synchronised.")
            : CheckResult.Warning("clock", $"The clock says {time}, and is not synchronised.", Remedy);
    }
}
