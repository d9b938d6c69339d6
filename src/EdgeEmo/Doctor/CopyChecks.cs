using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Copies;

namespace EdgeEmo.Doctor;

/// <summary>What the copies need, and how the last ones went. Nothing is said of a way that is off.</summary>
internal sealed class CopyChecks(CopySettings settings, Machine machine)
{
    private const string Timer = "edgeemo-remote.timer";

    private static readonly string[] ProgramFolders = ["/usr/local/bin", "/usr/bin", "/usr/sbin", "/sbin"];

    public IEnumerable<CheckResult> Run()
    {
        var copies = new CopyNotes(settings, machine).Read();
        if (settings.Key is not null)
        {
            yield return CheckStick(copies.Stick);
        }

        if (settings.Remote is not null)
        {
            yield return CheckRemote(copies.Remote);
        }
    }

    private static CheckResult Outcome(string check, CopyStatus last, string unit, string whileWaiting) =>
        last.Phase is CopyPhase.Failed or CopyPhase.Refused
            ? CheckResult.Warning(check, last.Message!, $"\"journalctl -u '{unit}'\" shows every try.")
            : CheckResult.Ok(check, last.Message ?? whileWaiting);

    private CheckResult CheckStick(CopyStatus last)
    {
        if (!machine.Has("/usr/libexec/edgeemo/serve-stick"))
        {
            return CheckResult.Warning(
                "stick",
                "There is a key for sticks, but nothing that mounts one.",
                "Install the package, or mount the stick and run: edgeemo copy --stick DIR"
            );
        }

        if (last.Phase != CopyPhase.Failed && !(HasProgram("fsck.vfat") && HasProgram("fsck.exfat")))
        {
            return CheckResult.Warning(
                "stick",
                "A stick that was pulled too early cannot be mended here.",
                "Run: sudo apt install dosfstools exfatprogs"
            );
        }

        return Outcome("stick", last, "edgeemo-stick@*", $"A stick with {StickKey.FileName} will get the recordings.");
    }

    private CheckResult CheckRemote(CopyStatus last)
    {
        if (!HasProgram("rclone"))
        {
            return CheckResult.Fault("remote", "rclone is not installed.", "Run: sudo apt install rclone");
        }

        if (!machine.Has($"/etc/systemd/system/timers.target.wants/{Timer}"))
        {
            return CheckResult.Warning(
                "remote",
                $"Nothing is sent to {settings.Remote} by itself, as the timer is off.",
                $"Run: sudo systemctl enable --now {Timer}"
            );
        }

        return Outcome("remote", last, "edgeemo-remote", $"{settings.Remote} has not been tried since the boot.");
    }

    private bool HasProgram(string name) => ProgramFolders.Any(folder => machine.Has($"{folder}/{name}"));
}
