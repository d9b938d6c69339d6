using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace EdgeEmo.Devices.Lights;

/// <summary>The header's chip number differs between boards and between kernels; its label does not.</summary>
internal sealed partial record GpioChip(int Number, string Label)
{
    private const string Prefix = "gpiochip";

    // GPIO_GET_CHIPINFO_IOCTL fills in a name and a label of 32 bytes each, then the number of lines.
    private const nuint GetChipInfo = 0x8044B401;
    private const int FieldBytes = 32;

    /// <summary>Pi 5, Pi 4, and Pi 3 or Zero 2 W.</summary>
    private static readonly string[] HeaderLabels = ["pinctrl-rp1", "pinctrl-bcm2711", "pinctrl-bcm2835"];

    private string Name => Prefix + Number;

    /// <summary>Asks the kernel itself: the library's list hands libgpiod 1 a null iterator when a chip may not be opened.</summary>
    /// <param name="wanted">A label or a name such as gpiochip0; null is a Raspberry Pi's header.</param>
    public static GpioChip Find(string? wanted, string deviceFolder = "/dev")
    {
        var (chips, forbidden) = (new List<GpioChip>(), new List<string>());
        foreach (
            var node in new DirectoryInfo(deviceFolder)
                .EnumerateFiles(Prefix + "*")
                .OrderBy(node => node.LinkTarget is not null)
        )
        {
            try
            {
                if (
                    int.TryParse(node.Name.AsSpan(Prefix.Length), out var number)
                    && ReadLabel(node.FullName) is { } label
                )
                {
                    chips.Add(new GpioChip(number, label));
                }
            }
            catch (UnauthorizedAccessException)
            {
                forbidden.Add(node.FullName);
            }
        }

        return Choose(chips, wanted)
            ?? throw new IOException(
                forbidden.Count > 0 ? $"this user may not open {forbidden.Min()}. Add it to the group gpio."
                : chips.Count == 0 ? $"there is no GPIO chip ({deviceFolder}/{Prefix}*)."
                : $"no GPIO chip is {(wanted is null ? "a Raspberry Pi's header" : $"called '{wanted}'")}. "
                    + $"Set gpio.chip to one of: {string.Join(", ", chips.Select(chip => $"{chip.Label} ({chip.Name})").Order())}."
            );
    }

    public static GpioChip? Choose(IEnumerable<GpioChip> chips, string? wanted) =>
        chips.FirstOrDefault(chip =>
            wanted is null
                ? HeaderLabels.Contains(chip.Label)
                : ((string[])[chip.Label, chip.Name, "/dev/" + chip.Name]).Contains(
                    wanted,
                    StringComparer.OrdinalIgnoreCase
                )
        );

    private static string? ReadLabel(string path)
    {
        using var node = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        Span<byte> info = stackalloc byte[(2 * FieldBytes) + sizeof(uint)];
        return Ioctl(node, GetChipInfo, info) == 0
            ? Encoding.UTF8.GetString(info.Slice(FieldBytes, FieldBytes)).Split('\0')[0]
            : null;
    }

    [LibraryImport("libc", EntryPoint = "ioctl")]
    private static partial int Ioctl(SafeFileHandle file, nuint request, Span<byte> argument);
}
