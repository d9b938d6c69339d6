using System.ComponentModel;
using System.Diagnostics;

namespace EdgeEmo.Installing;

/// <param name="Error">Null on success, and otherwise what the program said.</param>
internal sealed record ProgramAnswer(string Output, string? Error);

/// <summary>Runs one of the system's programs, with no shell between.</summary>
internal sealed class ChildProgram(TimeProvider clock)
{
    /// <summary>Longer than the program's own time-outs, so it ends only one that hangs.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    public async Task<ProgramAnswer> RunAsync(string program, string[] arguments, CancellationToken stop)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // Its messages are matched, and names may be in any alphabet.
        start.Environment["LC_ALL"] = "C.UTF-8";
        start.Environment.Remove("LANGUAGE");
        using var deadline = new CancellationTokenSource(Patience, clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, deadline.Token);
        try
        {
            using var child = Process.Start(start)!;
            using var ending = either.Token.Register(child.Kill);
            child.StandardInput.Close();
            var output = child.StandardOutput.ReadToEndAsync(CancellationToken.None);
            var error = await child.StandardError.ReadToEndAsync(CancellationToken.None);
            await child.WaitForExitAsync(CancellationToken.None);
            stop.ThrowIfCancellationRequested();
            var cause = deadline.IsCancellationRequested ? $"{program} did not answer." : error.Trim();
            return new ProgramAnswer(await output, child.ExitCode == 0 ? null : cause);
        }
        catch (Win32Exception)
        {
            return new ProgramAnswer("", $"The program {program} is not installed.");
        }
    }
}
