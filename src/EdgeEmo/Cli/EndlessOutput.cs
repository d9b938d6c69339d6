using System.Text;
using Microsoft.Win32.SafeHandles;

namespace EdgeEmo.Cli;

/// <summary>
/// Standard output for commands that never end by themselves. The console hides a closed pipe, so <c>| head</c> would
/// hang.
/// </summary>
internal sealed class EndlessOutput : IDisposable
{
    private const int StandardOutput = 1;

    private readonly FileStream _stream = new(
        new SafeFileHandle(StandardOutput, ownsHandle: false),
        FileAccess.Write,
        bufferSize: 0
    );

    /// <summary>False once nobody reads any more.</summary>
    public bool TryWriteLine(string line)
    {
        var isPipe = Console.IsOutputRedirected && !_stream.CanSeek;
        if (!isPipe)
        {
            Console.WriteLine(line);
            return true;
        }

        try
        {
            _stream.Write(Encoding.UTF8.GetBytes(line + '\n'));
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    public void Dispose() => _stream.Dispose();
}
