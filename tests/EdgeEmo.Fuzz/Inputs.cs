using System.Text;

namespace EdgeEmo.Fuzz;

/// <summary>Where inputs come from, and where they go for a parser that takes a path.</summary>
internal static class Inputs
{
    /// <summary>Divides an input that stands for several files, or for several parts of one.</summary>
    public static ReadOnlySpan<byte> Divider => "\n<~>\n"u8;

    /// <summary>run.sh points the temporary folder at one of its own, and removes it.</summary>
    public static string Folder { get; } = Directory.CreateTempSubdirectory("edgeemo-fuzz-").FullName;

    public static byte[] Of(string text) => Encoding.UTF8.GetBytes(text);

    /// <summary>The second part is null where there is no divider.</summary>
    public static (byte[] First, byte[]? Second) Divide(byte[] input)
    {
        var at = input.AsSpan().IndexOf(Divider);
        return at < 0 ? (input, null) : (input[..at], input[(at + Divider.Length)..]);
    }

    /// <summary>Gives the file's path. With no content, the file is removed.</summary>
    public static string Store(string name, byte[]? content)
    {
        var path = Path.Combine(Folder, name);

        // Overwriting a file in place makes the file system wait for the disk.
        File.Delete(path);
        if (content is not null)
        {
            File.WriteAllBytes(path, content);
        }

        return path;
    }

    /// <summary>The outside test data under a folder, or nothing where it is absent.</summary>
    public static IEnumerable<string> Outside(string folder, params string[] extensions)
    {
        var path = Path.Combine(Environment.GetEnvironmentVariable("EDGEEMO_TEST_DATA") ?? "../shared", folder);
        var files = Directory.Exists(path) ? Directory.GetFiles(path, "*", SearchOption.AllDirectories) : [];
        return files.Where(file => extensions.Contains(Path.GetExtension(file))).Order(StringComparer.Ordinal);
    }

    public static byte[] FirstLines(string path, int lines, int mostBytes)
    {
        var bytes = File.ReadAllBytes(path);
        var ends = bytes.Take(mostBytes).Index().Where(letter => letter.Item == '\n').Take(lines).ToArray();
        return bytes[..(ends.Length > 0 ? ends[^1].Index + 1 : Math.Min(bytes.Length, mostBytes))];
    }
}
