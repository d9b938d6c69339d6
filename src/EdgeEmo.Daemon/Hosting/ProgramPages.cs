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

    /// <summary>In <c>/proc/self/pagemap</c>, the bits "present" and "page of a file".</summary>
    private const ulong MappedFromFile = (1UL << 63) | (1UL << 61);

    /// <summary>
    /// Unmaps them, as most were used only to start or for one request. They stay in the kernel's cache while it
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
            if (segment.Type == LoadedType && (segment.Flags & WritableFlag) == 0)
            {
                UnmapUnchanged(loadedAt + segment.Address, segment.FileBytes);
            }
        }
    }

    /// <summary>
    /// Leaves alone every page that differs from its file, as the change would be lost. Even a read-only segment has
    /// one, where the runtime keeps the secret that guards its stacks. Nothing may write to the range meanwhile.
    /// </summary>
    public static void UnmapUnchanged(nint address, nint bytes)
    {
        nint pageBytes = Environment.SystemPageSize;
        var firstPage = (address + pageBytes - 1) / pageBytes;
        var endPage = (address + bytes) / pageBytes;
        var pages = ReadPageMap(firstPage, count: Math.Max(0, endPage - firstPage));
        var runStart = 0;
        for (var page = 0; page <= pages.Length; page++)
        {
            if (page < pages.Length && (pages[page] & MappedFromFile) == MappedFromFile)
            {
                continue;
            }

            if (page > runStart)
            {
                // After a refusal the pages just stay.
                _ = Advise((firstPage + runStart) * pageBytes, (page - runStart) * pageBytes, DontNeed);
            }

            runStart = page + 1;
        }
    }

    /// <summary>The kernel's flags for each page, or nothing where it does not tell them.</summary>
    private static ulong[] ReadPageMap(nint firstPage, nint count)
    {
        try
        {
            var pages = new ulong[count];
            using var map = File.OpenHandle("/proc/self/pagemap");
            RandomAccess.Read(map, MemoryMarshal.AsBytes(pages.AsSpan()), firstPage * sizeof(ulong));
            return pages;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return [];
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
