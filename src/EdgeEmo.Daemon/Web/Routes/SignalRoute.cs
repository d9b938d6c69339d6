using System.IO.Pipelines;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;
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
            await streams.ServeAsync(context, greet: _ => { }, Relay);
        }
        finally
        {
            tap.Unwatch();
        }

        void Relay(PipeWriter body, Message message)
        {
            if (message.Subtopic != Topics.State.Name)
            {
                return;
            }

            var newest = tap.Newest();
            if (newest is { } frame && frame.T != sentT)
            {
                EventStreams.Write(body, "signal", frame.Json);
            }
            else
            {
                // So that the browser can tell a silent headset from a lost connection.
                EventStreams.Write(body, "silence", "{}"u8);
            }

            sentT = newest?.T ?? 0;
        }
    }
}
