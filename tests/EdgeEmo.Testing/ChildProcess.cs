using System.Diagnostics;
using System.Text;

namespace EdgeEmo.Testing;

/// <summary>A long-running program, with all that it has printed. Disposing kills it.</summary>
public sealed class ChildProcess : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _log = new();

    public ChildProcess(
        string program,
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string>? environment = null
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        Follow(_process.StandardOutput);
        Follow(_process.StandardError);
    }

    public int Id => _process.Id;

    public StreamWriter Input => _process.StandardInput;

    public bool HasExited => _process.HasExited;

    /// <summary>Standard output and standard error together.</summary>
    public string Log
    {
        get
        {
            lock (_log)
            {
                return _log.ToString();
            }
        }
    }

    public async Task WaitForLogAsync(string text) =>
        await Wait.UntilAsync(() => Log.Contains(text, StringComparison.Ordinal), () => $"'{text}' in:\n{Log}");

    /// <param name="signal">Such as TERM, STOP or CONT.</param>
    public async Task SignalAsync(string signal) =>
        (await ProcessResult.RunAsync("/bin/sh", "-c", $"kill -{signal} {Id}")).Succeeded();

    public async Task<int> WaitForExitAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Wait.Deadline);
        return _process.ExitCode;
    }

    /// <summary>Sends SIGTERM and gives the exit code.</summary>
    public async Task<int> StopAsync()
    {
        await SignalAsync("TERM");
        return await WaitForExitAsync();
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    // A thread of its own: a read from a pipe blocks, and a few dozen of them would starve the pool.
    private void Follow(StreamReader stream) =>
        new Thread(() =>
        {
            using (stream)
            {
                while (stream.ReadLine() is { } line)
                {
                    lock (_log)
                    {
                        _log.AppendLine(line);
                    }
                }
            }
        })
        {
            IsBackground = true,
        }.Start();
}
