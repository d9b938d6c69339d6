using Microsoft.AspNetCore.Http;

namespace EdgeEmo.Daemon.Web;

/// <summary>
/// A response's body for a thread of its own, which waits whenever the browser is behind. Unlike Kestrel's own stream,
/// it throws once the browser has gone.
/// </summary>
internal sealed class ResponseStream(HttpContext context) : Stream
{
    private const int BytesBetweenCollections = 32 * 1024 * 1024;

    private readonly CancellationToken _gone = context.RequestAborted;
    private int _uncollectedBytes;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        _gone.ThrowIfCancellationRequested();
        var written = context.Response.BodyWriter.WriteAsync(buffer.AsMemory(offset, count), _gone);
        written.AsTask().GetAwaiter().GetResult();

        // Each file's buffers live long enough to grow old, and the collector would let megabytes of them lie.
        _uncollectedBytes += count;
        if (_uncollectedBytes >= BytesBetweenCollections)
        {
            _uncollectedBytes = 0;
            Garbage.GiveBack();
        }
    }

    public override void Flush() { }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
