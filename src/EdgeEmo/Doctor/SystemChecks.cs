namespace EdgeEmo.Doctor;

/// <summary>Libraries, USB support, disk and clock.</summary>
internal sealed class SystemChecks(Machine machine)
{
    private const long BytesPerMegabyte = 1_000_000;

    // A profile of the default calibration is a few megabytes, and its older versions are kept.
    private const long LeastFreeBytes = 50 * BytesPerMegabyte;

    private static readonly DateTimeOffset ReleaseYear = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private static readonly string[] LibudevFiles = ["libudev.so.1", "libudev.so.0"];

    private static readonly (string[] Files, string Package, string Job)[] Libraries =
    [
        (LibudevFiles, "libudev1", "finding the dongle"),
        (["libssl.so.3", "libssl.so.1.1"], "libssl3", "TLS and the page's token"),
    ];

    public bool HasLibudev => LibudevFiles.Any(machine.CanLoad);

    public CheckResult CheckLibraries() =>
        Libraries.Where(library => !library.Files.Any(machine.CanLoad)).ToList() switch
        {
            [] => CheckResult.Ok("libraries", "libudev and libssl are installed."),
            var missing => CheckResult.Fault(
                "libraries",
                $"Missing: {string.Join("; ", missing.Select(library => $"{library.Files[0]}, for {library.Job}"))}.",
                $"Run: sudo apt install {string.Join(' ', missing.Select(library => library.Package))}"
            ),
        };

    /// <summary>Without these a dongle that is plugged in looks just like none.</summary>
    public CheckResult CheckUsb() =>
        !machine.Has("/sys/class/hidraw") && HasDongleOnUsb()
            ? CheckResult.Fault(
                "usb",
                "The kernel has no hidraw support.",
                "Run 'sudo modprobe usbhid', or use a kernel with CONFIG_HIDRAW, as Raspberry Pi OS's is."
            )
        : !machine.Has("/run/udev/data")
            ? CheckResult.Fault(
                "usb",
                "udev is not running: there is no /run/udev/data.",
                "Install udev and reboot. In a container, mount /run/udev and the /dev/hidraw nodes."
            )
        : CheckResult.Ok("usb", "udev is running.");

    /// <summary>Asks the kernel's USB core, which needs neither udev nor a driver.</summary>
    public bool HasDongleOnUsb() =>
        machine
            .List("/sys/bus/usb/devices")
            .Any(device =>
                $"{machine.Read($"{device}/idVendor")}:{machine.Read($"{device}/idProduct")}"
                    is "1234:ed02"
                        or "21a1:0001"
            );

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
        return freeBytes < LeastFreeBytes
                ? CheckResult.Fault("disk", detail, "Make room, or a new calibration may not be saved.")
            : freeBytes < wantedFreeBytes
                ? CheckResult.Warning(
                    "disk",
                    detail,
                    $"Make room: recording stops below {wantedFreeBytes / BytesPerMegabyte} MB."
                )
            : CheckResult.Ok("disk", detail);
    }

    public CheckResult CheckClock(DateTimeOffset now)
    {
        const string Remedy =
            "Connect to a network and run 'sudo timedatectl set-ntp true', or set the date. Only time stamps and TLS depend on it.";
        var time = $"{now.UtcDateTime:yyyy-MM-dd HH:mm} UTC";
        return now < ReleaseYear
                ? CheckResult.Warning("clock", $"The clock says {time}, which is before this program was made.", Remedy)
            : machine.IsClockSynchronised() ? CheckResult.Ok("clock", $"{time}, synchronised.")
            : CheckResult.Warning("clock", $"The clock says {time}, and is not synchronised.", Remedy);
    }
}
