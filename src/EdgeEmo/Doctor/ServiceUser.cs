namespace EdgeEmo.Doctor;

/// <summary>Root may open anything, so a check made as root proves nothing about the service.</summary>
internal static class ServiceUser
{
    private const string Name = "edgeemo";

    /// <summary>Takes the service's user, groups, state folder and credentials. False when not root, or when there is no such user.</summary>
    public static bool TryBecome(Machine machine)
    {
        var account = machine
            .Read("/etc/passwd")
            ?.Split('\n')
            .Select(line => line.Split(':'))
            .FirstOrDefault(fields => fields[0] == Name);
        if (
            !OperatingSystem.IsLinux()
            || !Environment.IsPrivilegedProcess
            || account is not [_, _, var user, var group, ..]
            || !Libc.TryBecome(Name, uint.Parse(user), uint.Parse(group))
        )
        {
            return false;
        }

        // What systemd sets for the unit. The credentials are there while it runs.
        Environment.SetEnvironmentVariable("STATE_DIRECTORY", $"/var/lib/{Name}");
        Environment.SetEnvironmentVariable("CREDENTIALS_DIRECTORY", $"/run/credentials/{Name}.service");
        return true;
    }
}
