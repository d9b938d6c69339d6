using System.Runtime.InteropServices;
using EdgeEmo.Devices.Emotiv.Protocol;
using Microsoft.Win32.SafeHandles;

namespace EdgeEmo.Devices.Emotiv.Usb;

/// <summary>
/// Reads a hidraw node directly, and in batches, so that the processor sleeps between them. HidSharp's stream allocates
/// for each report and queues without bound; opening one just for the feature report would hold this thread for longer
/// than the kernel's queue lasts.
/// </summary>
internal sealed partial class HidrawLink : IHidLink
{
    /// <summary>
    /// How long reports gather in the kernel. Its queue holds 63, or 164 ms of the busiest headset.
    /// </summary>
    private const int GatheringMilliseconds = 40;
    private const int BatchReports = 64;

    private const short PollIn = 1;
    private const int Interrupted = 4;
    private const int WouldBlock = 11;
    private const int SetStatusFlags = 4;
    private const int NonBlocking = 0x800;

    private readonly SafeFileHandle _handle;
    private readonly byte[] _batch = GC.AllocateArray<byte>(BatchReports * Report.Length, pinned: true);

    /// <summary>A plain read gives one report. With a slot for each, readv gives all that are waiting.</summary>
    private readonly Slot[] _slots = new Slot[BatchReports];
    private ReadOnlyMemory<byte> _unread;
    private bool _isFlowing;
    private bool _tookAll;

    public HidrawLink(string node)
    {
        _handle = File.OpenHandle(node, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        if (Control(Descriptor, SetStatusFlags, NonBlocking) < 0)
        {
            var reason = Marshal.GetLastPInvokeErrorMessage();
            _handle.Dispose();
            throw new IOException(reason);
        }

        for (var i = 0; i < _slots.Length; i++)
        {
            _slots[i] = new Slot(Marshal.UnsafeAddrOfPinnedArrayElement(_batch, i * Report.Length), Report.Length);
        }
    }

    private int Descriptor => (int)_handle.DangerousGetHandle();

    public int Read(Span<byte> buffer, TimeSpan timeout)
    {
        if (_unread.IsEmpty && (_tookAll || !TryReadBatch()))
        {
            Wait(timeout);
            _isFlowing = TryReadBatch();
        }

        var length = Math.Min(_unread.Length, Report.Length);
        _unread.Span[..length].CopyTo(buffer);
        _unread = _unread[length..];
        return length;
    }

    public int ReadFeatureReport(Span<byte> buffer)
    {
        // HIDIOCGFEATURE(length); the first byte says which report is wanted.
        var request = 0xC000_4807u | ((uint)buffer.Length << 16);
        buffer.Clear();
        return Math.Clamp(Ioctl(Descriptor, request, buffer), 0, buffer.Length);
    }

    public void Dispose() => _handle.Dispose();

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(ref PollRequest request, nuint count, int timeoutMilliseconds);

    [LibraryImport("libc", EntryPoint = "readv", SetLastError = true)]
    private static partial nint ReadSlots(int descriptor, ReadOnlySpan<Slot> slots, int count);

    [LibraryImport("libc", EntryPoint = "fcntl", SetLastError = true)]
    private static partial int Control(int descriptor, int command, int argument);

    [LibraryImport("libc", EntryPoint = "ioctl")]
    private static partial int Ioctl(int descriptor, nuint request, Span<byte> buffer);

    private void Wait(TimeSpan timeout)
    {
        // While reports flow the node is not watched, or the next one would end the wait.
        var request = new PollRequest { Descriptor = Descriptor, Wanted = PollIn };
        _ = _isFlowing
            ? Poll(ref request, count: 0, GatheringMilliseconds)
            : Poll(ref request, count: 1, (int)timeout.TotalMilliseconds);
    }

    /// <summary>False when no report is waiting. After an unplug it throws.</summary>
    private bool TryReadBatch()
    {
        var length = (int)ReadSlots(Descriptor, _slots, _slots.Length);
        if (length == 0)
        {
            throw new IOException("it was closed");
        }

        if (length < 0 && Marshal.GetLastPInvokeError() is not (WouldBlock or Interrupted))
        {
            throw new IOException(Marshal.GetLastPInvokeErrorMessage());
        }

        _unread = _batch.AsMemory(0, Math.Max(0, length));

        // A single report proves nothing: a driver may give one for each call, whatever the slots.
        _tookAll = length > Report.Length && length < _batch.Length;
        return length > 0;
    }

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Slot(nint Address, nint Length);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Happened;
    }
}
