using System.ComponentModel;
using System.Diagnostics;
using EdgeEmo.Storage.Copies;

namespace EdgeEmo.Copying;

/// <summary>A folder on any of rclone's remotes. Each step is one run of rclone, with no shell between.</summary>
internal sealed class RclonePlace(string folder) : ICopyPlace
{
    private const int NoSuchFolder = 3;

    /// <summary>
    /// An outage should end a try soon, since the timer brings the next. The unit's environment may say otherwise.
    /// </summary>
    private static readonly (string Name, string Value)[] Defaults =
    [
        ("RCLONE_ASK_PASSWORD", "false"),
        ("RCLONE_RETRIES", "1"),
        ("RCLONE_LOW_LEVEL_RETRIES", "3"),
        ("RCLONE_CONTIMEOUT", "30s"),
        ("RCLONE_TIMEOUT", "2m"),
    ];

    public IEnumerable<(string Name, long Bytes)> List()
    {
        var listing = "";
        Run(
            ["lsf", "--files-only", "--format=sp", "--", folder],
            read: output => listing = new StreamReader(output).ReadToEnd(),
            harmlessExitCode: NoSuchFolder
        );
        foreach (var line in listing.Split('\n'))
        {
            if (line.Split(';', 2) is [var size, var name] && long.TryParse(size, out var bytes))
            {
                yield return (name, bytes);
            }
        }
    }

    // From the open file and not by its name, so that a side file may be replaced meanwhile.
    public void Write(string name, Stream content) =>
        Run(["rcat", $"--size={content.Length}", "--", PathOf(name)], input: content);

    public void Read(string name, Action<Stream> read) => Run(["cat", "--", PathOf(name)], read: read);

    public void Move(string from, string to) => Run(["moveto", "--", PathOf(from), PathOf(to)]);

    public void Delete(string name) => Run(["deletefile", "--", PathOf(name)]);

    private static void Run(
        string[] arguments,
        Stream? input = null,
        Action<Stream>? read = null,
        int harmlessExitCode = 0
    )
    {
        using var rclone = Start(arguments);
        var log = rclone.StandardError.ReadToEndAsync();
        var inputFailure = Feed(rclone, input);
        using (var output = rclone.StandardOutput.BaseStream)
        {
            read?.Invoke(output);
            output.CopyTo(Stream.Null);
        }

        rclone.WaitForExit();
        if (rclone.ExitCode != 0 && rclone.ExitCode != harmlessExitCode)
        {
            throw new IOException($"rclone says: {LastWords(log.GetAwaiter().GetResult())}");
        }

        if (inputFailure is not null)
        {
            throw inputFailure;
        }
    }

    private static Process Start(string[] arguments)
    {
        var start = new ProcessStartInfo("rclone", arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Defaults)
        {
            start.Environment.TryAdd(name, value);
        }

        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception failure)
        {
            throw new IOException("rclone is not installed. Run: sudo apt install rclone", failure);
        }
    }

    /// <summary>A broken pipe is not thrown at once, because rclone's own words say why it broke.</summary>
    private static IOException? Feed(Process rclone, Stream? input)
    {
        try
        {
            using var pipe = rclone.StandardInput.BaseStream;
            input?.CopyTo(pipe);
            return null;
        }
        catch (IOException failure)
        {
            return failure;
        }
    }

    /// <summary>The end of the last line, which may quote a server's whole page, without date and time.</summary>
    private static string LastWords(string log)
    {
        const int MaxLetters = 300;
        var line = log.Trim().Split('\n')[^1];
        var words = line.Split(' ', 3) is [[>= '0' and <= '9', ..], _, var rest] ? rest : line;
        return words.Length > MaxLetters ? $"...{words[^MaxLetters..]}" : words;
    }

    private string PathOf(string name) => $"{folder}/{name}";
}
