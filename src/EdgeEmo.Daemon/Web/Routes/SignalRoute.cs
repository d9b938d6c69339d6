using Microsoft.AspNetCore.Http;

namespace EdgeEmo.Daemon.Web.Routes;

/// <summary><c>/signal</c>: a second of traces and band powers with each state.</summary>
internal sealed class SignalRoute(EventStreams streams, SignalTap tap) : IRoute
{
    public string Name => "signal";

    public async Task ServeAsync(HttpContext context, string[] path)
    {
        var sentT = 0L;
        tap.Watch();
        try
        {
            await streams.ServeAsync(
                context,
                _ => { },
                (body, message) =>
                {
                    if (message.Subtopic != "state")
                    {
                        return;
                    }

                    // A state with no new EEG is marked too, so that the browser can tell a silent headset from a lost connection.
                    var frame = tap.Newest();
                    var isNew = frame is not null && frame.Value.T != sentT;
                    EventStreams.Write(body, isNew ? "signal" : "silence", isNew ? frame!.Value.Json : "{}"u8);
                    sentT = frame?.T ?? 0;
                }
            );
        }
        finally
        {
            tap.Unwatch();
        }
    }
}
