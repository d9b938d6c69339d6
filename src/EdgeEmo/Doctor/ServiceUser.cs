using EdgeEmo.Daemon.Checks;

namespace EdgeEmo.Doctor;

/// <summary>Root may open anything, so a check made as root proves nothing about the service.</summary>
internal static class ServiceUser
{
    private const string Name = "edgeemo";

    /// <summary>
    /// Takes the service's user, groups, state folder and credentials.
    /// False when not root, or when there is no such user.
    /// </summary>
    public static bool TryBecome(Machine machine)
    {
        if (!OperatingSystem.IsLinux() || !Environment.IsPrivilegedProcess)
        {
            return false;
        }

        var account = machine.ReadAccounts("/etc/passwd").FirstOrDefault(fields => fields[0] == Name);
        if (account is not [_, _, var userId, var groupId, ..])
        {
            return false;
        }

        if (!Libc.TryBecome(Name, uint.Parse(userId), uint.Parse(groupId)))
        {
            return false;
        }

        // What systemd sets for the unit. The credentials are there while it runs.
        Environment.SetEnvironmentVariable("STATE_DIRECTORY", $"/var/lib/{Name}");
        Environment.SetEnvironmentVariable("CREDENTIALS_DIRECTORY", $"/run/credentials/{Name}.service");
        return true;
    }
}
