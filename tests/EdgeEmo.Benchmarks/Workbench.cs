using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Benchmarks;

/// <summary>
/// Runs the published program on real EEG and counts its processor time, which other load disturbs less than the clock.
/// </summary>
/// <param name="program">Null is the one under test.</param>
internal sealed class Workbench(string? program = null) : IDisposable
{
    private const int RecordingSeconds = 100;
    private const int ResourceUsageOfChildren = -1;

    private readonly TempFolder _folder = new();

    /// <summary>One round of one person: 14 channels at 128 Hz.</summary>
    public string Recording { get; } = Prerequisite.Data("data/sam40/S01-r1.edf");

    public void Dispose() => _folder.Dispose();

    /// <summary>The first people's trials as one wearer's: each adds three rounds of 100 seconds.</summary>
    public async Task<(string Profile, TimeSpan Cost)> TrainAsync(string method, int people = 1)
    {
        var rows = TrialTable
            .Read(Prerequisite.Data("data/sam40/trials.csv"))
            .GroupBy(row => row.Subject)
            .Take(people)
            .SelectMany(
                (person, index) =>
                    person.Select(row =>
                        $"\"{row.File}\",{(3 * index) + row.Round},{row.StartSeconds},{row.EndSeconds},{row.Label}"
                    )
            );
        var table = _folder.Write("trials.csv", $"file,round,start_s,end_s,label\n{string.Join('\n', rows)}\n");
        var profile = _folder.File($"{method}-{people}.profile");
        return (profile, await CostOfAsync("train", table, "--out", profile, "--method", method));
    }

    /// <summary>
    /// From EDF to JSON lines. A long run less a short one, so that starting and loading the profile drop out.
    /// </summary>
    public async Task<double> MicrosecondsPerSecondAsync(string profile, int repeats)
    {
        var brief = await CostOfAsync("classify", Recording, "--model", profile);
        var lengthy = await CostOfAsync("classify", Repeated(repeats), "--model", profile);
        return (lengthy - brief).TotalMicroseconds / ((repeats - 1) * RecordingSeconds);
    }

    /// <summary>The recording that many times over.</summary>
    public string Repeated(int repeats)
    {
        var path = _folder.File($"repeated-{repeats}.edf");
        if (File.Exists(path))
        {
            return path;
        }

        var edf = File.ReadAllBytes(Recording);
        const int HeaderBytesField = 184;
        const int RecordCountField = 236;
        const int FieldLength = 8;
        var headerBytes = int.Parse(edf.AsSpan(HeaderBytesField, FieldLength));
        var records = int.Parse(edf.AsSpan(RecordCountField, FieldLength));
        Encoding.ASCII.GetBytes($"{records * repeats}".PadRight(FieldLength)).CopyTo(edf, RecordCountField);
        using var file = File.Create(path);
        file.Write(edf, 0, headerBytes);
        for (var i = 0; i < repeats; i++)
        {
            file.Write(edf.AsSpan(headerBytes));
        }

        return path;
    }

    private async Task<TimeSpan> CostOfAsync(params string[] arguments)
    {
        var before = ChildrensTime();
        using var process = Process.Start(
            new ProcessStartInfo(program ?? EdgeEmoProgram.Path, arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        var error = process.StandardError.ReadToEndAsync();
        await process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
        await process.WaitForExitAsync();
        new ProcessResult(process.ExitCode, "", await error).Succeeded();
        return ChildrensTime() - before;
    }

    // struct rusage is 18 longs, and starts with the user and the system time, each as seconds and microseconds.
    private static TimeSpan ChildrensTime()
    {
        var usage = new long[18];
        return GetResourceUsage(ResourceUsageOfChildren, usage) == 0
            ? TimeSpan.FromSeconds(usage[0] + usage[2], microseconds: usage[1] + usage[3])
            : throw new InvalidOperationException("getrusage failed.");
    }

    [DllImport("libc", EntryPoint = "getrusage")]
    private static extern int GetResourceUsage(int who, [Out] long[] usage);
}
