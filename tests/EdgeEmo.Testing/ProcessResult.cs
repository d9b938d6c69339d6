using System.Diagnostics;
using System.Text.Json.Nodes;

namespace EdgeEmo.Testing;

public sealed record ProcessResult(int ExitCode, string Output, string Error)
{
    private static readonly ReaderWriterLockSlim Forking = new();

    public static async Task<ProcessResult> RunAsync(string program, params string[] arguments)
    {
        using var process = Start(StartInfo(program, arguments));
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        using var killer = deadline.Token.Register(() => process.Kill(entireProcessTree: true));
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        return new ProcessResult(process.ExitCode, await output, await error);
    }

    /// <summary>Standard output, provided that the program succeeded.</summary>
    public string Succeeded()
    {
        if (ExitCode != 0)
        {
            throw new InvalidOperationException($"Exit code {ExitCode}: {Error}");
        }

        return Output;
    }

    /// <summary>The output of a successful run, as one JSON value.</summary>
    public JsonNode Json() => JsonNode.Parse(Succeeded())!;

    /// <summary>The output of a successful run, as a JSON value for each line.</summary>
    public List<JsonNode> JsonLines() => [.. Succeeded().TrimEnd().Split('\n').Select(line => JsonNode.Parse(line)!)];

    internal static Process Start(ProcessStartInfo start)
    {
        Forking.EnterReadLock();
        try
        {
            return Process.Start(start)!;
        }
        finally
        {
            Forking.ExitReadLock();
        }
    }

    /// <summary>A child holds every socket of this process, even one closed since, until its program starts.</summary>
    internal static void WaitForForks()
    {
        Forking.EnterWriteLock();
        Forking.ExitWriteLock();
    }

    internal static ProcessStartInfo StartInfo(string program, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A test's program ends too soon for the JIT's profiling and recompiling to pay. A native one ignores these.
        start.Environment["DOTNET_TieredPGO"] = "0";
        start.Environment["DOTNET_TC_CallCountThreshold"] = "1000";
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";

        // A program that is killed would leave its debugging socket in the temporary folder.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        return start;
    }
}
