using System.Runtime.InteropServices;

namespace EdgeEmo.Daemon.Hosting;

/// <summary>The code and constants of the running program, which the kernel maps from its file.</summary>
internal static class ProgramPages
{
    // From Linux's elf.h and mman.h, which agree on amd64 and arm64.
    private const int HeadersAddressKey = 3;
    private const int HeaderCountKey = 5;
    private const uint LoadedType = 1;
    private const uint HeadersType = 6;
    private const uint WritableFlag = 2;
    private const int DontNeed = 4;

    /// <summary>
    /// Unmaps them all, as most were used only to start or for one request. They stay in the kernel's cache while it
    /// has room, and a page that is used again is mapped again.
    /// </summary>
    public static void GiveBack()
    {
        if (!OperatingSystem.IsLinux() || !Environment.Is64BitProcess)
        {
            return;
        }

        var headers = AuxiliaryValue(HeadersAddressKey);
        var segments = new Segment[AuxiliaryValue(HeaderCountKey)];
        for (var i = 0; i < segments.Length; i++)
        {
            segments[i] = Marshal.PtrToStructure<Segment>(headers + (i * Marshal.SizeOf<Segment>()));
        }

        if (segments is not [{ Type: HeadersType } first, ..])
        {
            return;
        }

        var loadedAt = headers - first.Address;
        foreach (var segment in segments)
        {
            // What was written to a segment would be lost with its pages.
            if (segment.Type == LoadedType && (segment.Flags & WritableFlag) == 0)
            {
                UnmapWholePages(loadedAt + segment.Address, segment.FileBytes);
            }
        }
    }

    private static void UnmapWholePages(nint address, nint bytes)
    {
        nint pageBytes = Environment.SystemPageSize;
        var start = (address + pageBytes - 1) / pageBytes * pageBytes;
        var end = (address + bytes) / pageBytes * pageBytes;
        if (end > start)
        {
            // After a refusal the pages just stay.
            _ = Advise(start, end - start, DontNeed);
        }
    }

    [DllImport("libc", EntryPoint = "getauxval")]
    private static extern nint AuxiliaryValue(nint key);

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nint bytes, int advice);

    /// <summary>An <c>Elf64_Phdr</c>.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Segment(
        uint Type,
        uint Flags,
        nint FileOffset,
        nint Address,
        nint PhysicalAddress,
        nint FileBytes,
        nint MemoryBytes,
        nint Alignment
    );
}
