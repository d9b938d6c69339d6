using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace EdgeEmo.Devices.Emotiv.Usb;

/// <summary>
/// Reads a hidraw node directly. HidSharp's stream allocates for each report and queues without bound; opening one just
/// for the feature report would hold this thread for longer than the kernel's queue of 64 reports lasts.
/// </summary>
internal sealed partial class HidrawLink(string node) : IHidLink
{
    private const short PollIn = 1;
    private const int Interrupted = 4;

    private readonly SafeFileHandle _handle = File.OpenHandle(
        node,
        FileMode.Open,
        FileAccess.Read,
        FileShare.ReadWrite
    );

    private int Descriptor => (int)_handle.DangerousGetHandle();

    public int Read(Span<byte> buffer, TimeSpan timeout)
    {
        var request = new PollRequest { Descriptor = Descriptor, Wanted = PollIn };
        var ready = Poll(ref request, 1, (int)timeout.TotalMilliseconds);
        if (ready == 0)
        {
            return 0;
        }

        // After an unplug, poll returns at once and read fails.
        var length = ready < 0 ? -1 : (int)Read(Descriptor, buffer, (nuint)buffer.Length);
        if (length > 0)
        {
            return length;
        }

        if (length == 0)
        {
            throw new IOException("it was closed");
        }

        if (Marshal.GetLastPInvokeError() != Interrupted)
        {
            throw new IOException(Marshal.GetLastPInvokeErrorMessage());
        }

        return 0;
    }

    public int ReadFeatureReport(Span<byte> buffer)
    {
        // HIDIOCGFEATURE(length); the first byte says which report is wanted.
        var request = 0xC000_4807u | ((uint)buffer.Length << 16);
        buffer.Clear();
        return Math.Clamp(Ioctl(Descriptor, request, buffer), 0, buffer.Length);
    }

    public void Dispose() => _handle.Dispose();

    [LibraryImport("libc", EntryPoint = "poll", SetLastError = true)]
    private static partial int Poll(ref PollRequest request, nuint count, int timeoutMilliseconds);

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    private static partial nint Read(int descriptor, Span<byte> buffer, nuint length);

    [LibraryImport("libc", EntryPoint = "ioctl")]
    private static partial int Ioctl(int descriptor, nuint request, Span<byte> buffer);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Happened;
    }
}
