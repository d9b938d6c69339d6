using System.Diagnostics;

namespace EdgeEmo.Testing;

/// <summary>A long-running program, with all that it has printed. Disposing kills it.</summary>
public sealed class ChildProcess : IDisposable
{
    private readonly Process _process;
    private readonly Task _reading;

    public ChildProcess(
        string program,
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string>? environment = null
    )
    {
        var start = ProcessResult.StartInfo(program, arguments);
        start.RedirectStandardInput = true;
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        _process = ProcessResult.Start(start);
        _reading = ReadAllAsync();
    }

    public int Id => _process.Id;

    public StreamWriter Input => _process.StandardInput;

    public bool HasExited => _process.HasExited;

    /// <summary>Standard output and standard error together.</summary>
    public LogBook LogBook { get; } = new();

    public string Log => LogBook.Text;

    public Task WaitForLogAsync(string text) => LogBook.WaitForAsync(text);

    /// <param name="signal">Such as TERM, STOP or CONT.</param>
    public async Task SignalAsync(string signal)
    {
        var kill = await ProcessResult.RunAsync("/bin/sh", "-c", $"kill -{signal} {Id}");
        kill.Succeeded();
    }

    /// <summary>Gives the exit code, once the log is complete.</summary>
    public async Task<int> WaitForExitAsync()
    {
        await Task.WhenAll(_process.WaitForExitAsync(), _reading).WaitAsync(Wait.Deadline);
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

    private async Task ReadAllAsync()
    {
        using (LogBook)
        {
            await Task.WhenAll(ReadAsync(_process.StandardOutput), ReadAsync(_process.StandardError));
        }
    }

    // A thread of its own: a read from a pipe blocks, and a few dozen of them would starve the pool.
    private Task ReadAsync(StreamReader stream) =>
        Task.Factory.StartNew(() => Read(stream), TaskCreationOptions.LongRunning);

    private void Read(StreamReader stream)
    {
        using (stream)
        {
            while (stream.ReadLine() is { } line)
            {
                LogBook.Add(line);
            }
        }
    }
}
