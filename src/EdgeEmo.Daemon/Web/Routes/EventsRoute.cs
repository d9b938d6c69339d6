using System.IO.Pipelines;
using System.Text.Json.Nodes;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Messaging;
using Microsoft.AspNetCore.Http;

namespace EdgeEmo.Daemon.Web.Routes;

/// <summary><c>/events</c>: the daemon's set-up and its last hour, then its topics exactly as MQTT has them.</summary>
internal sealed class EventsRoute(
    EventStreams streams,
    LastHour lastHour,
    DeviceSettings device,
    Schedule schedule,
    RequestRouter router,
    Palette palette
) : IRoute
{
    public string Name => "events";

    public Task ServeAsync(HttpContext context, string[] path) => streams.ServeAsync(context, Greet, Relay);

    private static void Relay(PipeWriter body, Message message)
    {
        if (
            message.Subtopic
            is "state"
                or "status"
                or "headset"
                or "calibration"
                or "health"
                or "recording"
                or "question"
        )
        {
            EventStreams.Write(body, message.Subtopic, message.Payload.Span);
        }
    }

    private void Greet(PipeWriter body)
    {
        double[] axis = [-0.75, 0, 0.75];
        EventStreams.Write(
            body,
            "setup",
            Json.Bytes(
                new JsonObject
                {
                    ["device"] = device.Id,
                    ["actions"] = Json.Array(router.RemoteActions),
                    ["labels"] = Json.Array(schedule.Labels),
                    ["rounds"] = schedule.Rounds,
                    ["seconds"] = schedule.Seconds,
                    ["rest_seconds"] = schedule.RestSeconds,
                    ["ask_ratings"] = schedule.AsksRatings,
                    ["palette"] = Json.Array(
                        axis.SelectMany(valence => axis.Select(arousal => palette.At(valence, arousal).ToString()))
                    ),
                }
            )
        );
        EventStreams.Write(body, "history", Json.Bytes(lastHour.WriteRuns));
    }
}
