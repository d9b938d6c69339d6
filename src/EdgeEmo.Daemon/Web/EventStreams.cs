using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using EdgeEmo.Daemon.Messaging;
using Microsoft.AspNetCore.Http;

namespace EdgeEmo.Daemon.Web;

/// <summary>
/// Server-sent events. Each stream reads its own bounded queue of the bus, so a slow browser only loses its own oldest
/// messages.
/// </summary>
internal sealed class EventStreams(MessageBus bus, TimeProvider clock)
{
    public const int MaxStreams = 16;

    private const int QueueMessages = 64;

    private int _open;

    public static TimeSpan StalledAfter { get; } = TimeSpan.FromSeconds(20);

    /// <param name="json">On one line.</param>
    public static void Write(PipeWriter body, string name, ReadOnlySpan<byte> json)
    {
        body.Write("event: "u8);
        Encoding.UTF8.GetBytes(name, body);
        body.Write("\ndata: "u8);
        body.Write(json);
        body.Write("\n\n"u8);
    }

    /// <summary>Runs until the browser leaves or stops reading.</summary>
    public async Task ServeAsync(HttpContext context, Action<PipeWriter> greet, Action<PipeWriter, Message> relay)
    {
        try
        {
            var open = Interlocked.Increment(ref _open);
            if (open > MaxStreams)
            {
                throw new RefusalException(
                    StatusCodes.Status503ServiceUnavailable,
                    "Too many browsers have this page open. Close one."
                );
            }

            await RelayAsync(context, greet, relay);
        }
        catch (Exception gone) when (gone is OperationCanceledException or TimeoutException)
        {
            context.Abort();
        }
        finally
        {
            Interlocked.Decrement(ref _open);
        }
    }

    private async Task RelayAsync(HttpContext context, Action<PipeWriter> greet, Action<PipeWriter, Message> relay)
    {
        var response = context.Response;
        var gone = context.RequestAborted;
        using var messages = bus.Subscribe("page", QueueMessages);
        response.ContentType = "text/event-stream";
        response.Headers["X-Accel-Buffering"] = "no";
        await response.StartAsync(gone);
        greet(response.BodyWriter);
        while (true)
        {
            var flush = response.BodyWriter.FlushAsync(gone);
            if (flush.IsCompleted)
            {
                // The usual case needs neither a task nor a timer.
                await flush;
            }
            else
            {
                await flush.AsTask().WaitAsync(StalledAfter, clock, gone);
            }

            var message = await messages.NextAsync(gone);
            relay(response.BodyWriter, message);
        }
    }
}
