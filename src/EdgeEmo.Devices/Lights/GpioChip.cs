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

    /// <summary>
    /// Asks the kernel itself: the library's list hands libgpiod 1 a null iterator when a chip may not be opened.
    /// </summary>
    /// <param name="wanted">A label or a name such as gpiochip0; null is a Raspberry Pi's header.</param>
    public static GpioChip Find(string? wanted, string deviceFolder = "/dev")
    {
        var chips = new List<GpioChip>();
        var forbidden = new List<string>();
        var nodes = new DirectoryInfo(deviceFolder).EnumerateFiles(Prefix + "*");
        var linksLast = nodes.OrderBy(node => node.LinkTarget is not null);
        foreach (var node in linksLast)
        {
            if (!int.TryParse(node.Name.AsSpan(Prefix.Length), out var number))
            {
                continue;
            }

            try
            {
                if (ReadLabel(node.FullName) is { } label)
                {
                    chips.Add(new GpioChip(number, label));
                }
            }
            catch (UnauthorizedAccessException)
            {
                forbidden.Add(node.FullName);
            }
        }

        if (Choose(chips, wanted) is { } chosen)
        {
            return chosen;
        }

        if (forbidden.Count > 0)
        {
            throw new IOException($"this user may not open {forbidden.Min()}. Add it to the group gpio.");
        }

        if (chips.Count == 0)
        {
            throw new IOException($"there is no GPIO chip ({deviceFolder}/{Prefix}*).");
        }

        var sought = wanted is null ? "a Raspberry Pi's header" : $"called '{wanted}'";
        var choices = string.Join(", ", chips.Select(chip => $"{chip.Label} ({chip.Name})").Order());
        throw new IOException($"no GPIO chip is {sought}. Set gpio.chip to one of: {choices}.");
    }

    public static GpioChip? Choose(IEnumerable<GpioChip> chips, string? wanted) =>
        chips.FirstOrDefault(chip => wanted is null ? HeaderLabels.Contains(chip.Label) : chip.IsCalled(wanted));

    private bool IsCalled(string wanted)
    {
        string[] names = [Label, Name, "/dev/" + Name];
        return names.Contains(wanted, StringComparer.OrdinalIgnoreCase);
    }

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
