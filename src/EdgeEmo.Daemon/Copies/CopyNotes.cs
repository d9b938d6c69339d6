using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Copies;

/// <summary>
/// What the units that copy have left for the daemon. A note has a phase on its first line, and then a message.
/// </summary>
internal sealed class CopyNotes(CopySettings settings, Machine machine)
{
    /// <summary>
    /// Written by <c>deploy/package/serve-stick</c>. <c>sda1.plugged</c> is of a partition that is there now.
    /// </summary>
    public const string StickFolder = "/run/edgeemo-stick";

    public const string RemoteNote = "/run/edgeemo-remote/last";

    /// <summary>There may be several sticks, or partitions of one. The first of these phases speaks for all.</summary>
    private static readonly CopyPhase[] ByUrgency =
    [
        CopyPhase.Copying,
        CopyPhase.Failed,
        CopyPhase.Done,
        CopyPhase.Refused,
    ];

    private static readonly CopyStatus Off = new(CopyPhase.Off, null);
    private static readonly CopyStatus Waiting = new(CopyPhase.Waiting, null);

    public static string TextOf(CopyStatus status) => $"{Wire.NameOf(status.Phase)}\n{status.Message}\n";

    public CopiesMessage Read()
    {
        var plugged = settings.Key is null ? null : ReadPlugged();
        var stick = settings.Key is null ? Off : plugged ?? Read($"{StickFolder}/last") ?? Waiting;
        var remote = settings.Remote is null ? Off : Read(RemoteNote) ?? Waiting;
        return new CopiesMessage(stick, remote, Plugged: plugged is not null);
    }

    private CopyStatus? ReadPlugged() =>
        machine
            .List(StickFolder)
            .Where(path => path.EndsWith(".plugged", StringComparison.Ordinal))
            .Select(Read)
            .OfType<CopyStatus>()
            .MinBy(status => Array.IndexOf(ByUrgency, status.Phase));

    private CopyStatus? Read(string path) =>
        machine.Has(path)
        && machine.Read(path)?.Split('\n', 2) is [var word, var message]
        && Enum.TryParse<CopyPhase>(word, ignoreCase: true, out var phase)
            ? new CopyStatus(phase, message.ReplaceLineEndings(" "))
            : null;
}
