using System.Diagnostics;
using System.Runtime.InteropServices;

namespace EdgeEmo.Benchmarks;

/// <summary>
/// A dongle for the published program: a named pipe that gets encrypted reports at their real pace and overflows as
/// hidraw does. <c>dongle.c</c> leads HidSharp to it.
/// </summary>
internal sealed class StandInDongle : IDisposable
{
    private const int ReportBytes = 32;
    private const int QueuedReports = 63;
    private const nuint BytesWaiting = 0x541B;
    private const int MonotonicClock = 1;
    private const int AbsoluteTime = 1;
    private const long NanosecondsPerSecond = 1_000_000_000;

    private readonly FileStream _node;
    private volatile bool _isDisposed;
    private Task _sending = Task.CompletedTask;

    private StandInDongle(string node, Dictionary<string, string> environment)
    {
        _node = new FileStream(node, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);
        Environment = environment;
    }

    /// <summary>For the program that is to find it.</summary>
    public IReadOnlyDictionary<string, string> Environment { get; }

    public DateTimeOffset FirstReportAt { get; private set; }

    /// <summary>Reports that found the queue full.</summary>
    public int Overflows { get; private set; }

    public static async Task<StandInDongle> PlugInAsync(TempFolder folder, string serial)
    {
        var source = Path.Combine(AppContext.BaseDirectory, "dongle.c");
        var library = folder.File("libudev.so.1");
        var node = folder.File("hidraw");
        (
            await ProcessResult.RunAsync(Prerequisite.Program("clang"), "-shared", "-fPIC", source, "-o", library)
        ).Succeeded();
        (await ProcessResult.RunAsync(Prerequisite.Program("mkfifo"), node)).Succeeded();

        // .NET looks for "libc" under this name first, and what the library lacks comes from the real one.
        File.CreateSymbolicLink(folder.File("libc.so"), library);
        return new StandInDongle(
            node,
            new()
            {
                ["LD_LIBRARY_PATH"] = folder.Path,
                ["DONGLE_NODE"] = node,
                ["DONGLE_SERIAL"] = serial,
            }
        );
    }

    /// <summary>Sends them in a loop until it is disposed. Null is a report that the radio lost.</summary>
    public void SwitchHeadsetOn(IReadOnlyList<byte[]?> reports, int reportsPerSecond) =>
        _sending = Task.Factory.StartNew(() => Send(reports, reportsPerSecond), TaskCreationOptions.LongRunning);

    public void Dispose()
    {
        _isDisposed = true;
        _sending.Wait();
        _node.Dispose();
    }

    [DllImport("libc", EntryPoint = "ioctl")]
    private static extern int Ioctl(SafeHandle file, nuint request, out int value);

    [DllImport("libc", EntryPoint = "clock_nanosleep")]
    private static extern int Sleep(int clock, int flags, [In] long[] secondsAndNanoseconds, nint remaining);

    private void Send(IReadOnlyList<byte[]?> reports, int reportsPerSecond)
    {
        // On Linux a timestamp is the monotonic clock in nanoseconds.
        var start = Stopwatch.GetTimestamp();
        FirstReportAt = DateTimeOffset.UtcNow;
        for (var sent = 0; !_isDisposed; sent++)
        {
            var due = start + (sent * NanosecondsPerSecond / reportsPerSecond);
            _ = Sleep(MonotonicClock, AbsoluteTime, [due / NanosecondsPerSecond, due % NanosecondsPerSecond], 0);
            _ = Ioctl(_node.SafeFileHandle, BytesWaiting, out var waitingBytes);
            if (waitingBytes >= QueuedReports * ReportBytes)
            {
                Overflows++;
            }
            else
            {
                _node.Write(reports[sent % reports.Count]);
            }
        }
    }
}
