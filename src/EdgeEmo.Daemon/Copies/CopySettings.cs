using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;

namespace EdgeEmo.Daemon.Copies;

/// <param name="Key">Null while sticks get nothing.</param>
/// <param name="Remote">As rclone writes it: <c>NAME:FOLDER</c>. Null while nothing is sent.</param>
internal sealed record CopySettings(StickKey? Key, string? Remote)
{
    public static CopySettings Read(ConfigTable config)
    {
        var table = config.Table("copies");
        return new CopySettings(table.Parsed("stick_key", StickKey.Parse), table.Parsed("remote", CheckRemote));
    }

    // rclone would also take a remote's address and password here, which would then stand in messages.
    private static string CheckRemote(string remote) =>
        remote.IndexOf(':') is > 0 and var colon
        && remote.AsSpan(0, colon).IndexOfAny(",/\\") < 0
        && !remote.AsSpan(colon).StartsWith("://")
            ? remote
            : throw new InputException(
                "Write the name that 'rclone config' gave the remote, a colon and a folder, such as \"lab:study\"."
            );
}
