using EdgeEmo.Daemon.Config;
using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Daemon.Outputs.LeftOn;

/// <summary>
/// A Pi's kernel keeps a pin or a PWM channel as a killed program left it, and a strip keeps its last colour.
/// This switches off what such a run noted.
/// </summary>
/// <param name="report">As for <see cref="LeftOnFile{TNote}"/>.</param>
internal sealed class WiredLeftovers(DeviceSettings device, OpenBoard openBoard, Action<string?> report)
{
    private const string BootIdFile = "/proc/sys/kernel/random/boot_id";

    public static string ThisBoot => File.Exists(BootIdFile) ? File.ReadAllText(BootIdFile).Trim() : "";

    public LeftOnFile<WiredNote> NoteFile { get; } =
        new(Path.Combine(device.StateDir, "left-on-wired.json"), LeftOnJson.Default.WiredNote, report);

    /// <summary>Gives the names of those that it switched off.</summary>
    /// <param name="isInUse">Whether a pin or channel of that name has a new use, whose own start sets it.</param>
    public IReadOnlyList<string> SwitchOff(Func<string, bool> isInUse)
    {
        if (NoteFile.Read() is not { } note)
        {
            return [];
        }

        // A reboot resets pins and may renumber the PWM chips, but a strip can have a supply of its own.
        IDriven[] left = note.Boot == ThisBoot ? [.. note.Pins, .. note.Pwm, .. note.Strips] : [.. note.Strips];
        var board = openBoard(note.GpioChip);
        var switchedOff = new List<string>();
        foreach (var output in left.Where(output => output is not null && !isInUse(output.Name())))
        {
            try
            {
                output.SwitchOff(board);
                switchedOff.Add(output.Name());
            }
            catch (Exception failure)
            {
                report($"The last run may have left {output.Name()} on, and it cannot be reached: {failure.Message}");
            }
        }

        return switchedOff;
    }
}

/// <param name="gpioChip">Null for a Raspberry Pi's header.</param>
internal delegate IBoard OpenBoard(string? gpioChip);
