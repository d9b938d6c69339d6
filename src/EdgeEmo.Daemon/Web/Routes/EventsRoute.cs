using System.IO.Pipelines;
using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods.Published;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Recording;
using Microsoft.AspNetCore.Http;

namespace EdgeEmo.Daemon.Web.Routes;

/// <summary><c>/events</c>: the daemon's set-up and its last hour, then its topics as MQTT has them.</summary>
internal sealed class EventsRoute(
    EventStreams streams,
    LastHour lastHour,
    DeviceSettings device,
    Schedule schedule,
    RequestRouter router,
    Gate gate,
    Live<Palette> palette,
    HotspotSettings hotspot,
    QuestionFeed questions
) : IRoute
{
    private static readonly double[] PaletteAxis = [-0.75, 0, 0.75];

    private static readonly string[] Relayed = [.. Topics.OnThePage.Select(topic => topic.Name)];

    public string Name => "events";

    public Task ServeAsync(HttpContext context, string[] path) =>
        streams.ServeAsync(context, body => Greet(body, gate.HasToken(context)), Relay);

    private void Relay(PipeWriter body, Message message)
    {
        if (message.Subtopic == Topics.Question.Name)
        {
            // The retained message is as old as its question, and a countdown needs the time that is left now.
            EventStreams.Write(body, Topics.Question.Name, Wire.Bytes(questions.Describe()));
        }
        else if (message.Subtopic is { } name && Relayed.Contains(name))
        {
            EventStreams.Write(body, name, message.Payload.Span);
        }
    }

    private void Greet(PipeWriter body, bool hasToken)
    {
        var colors = PaletteAxis.SelectMany(valence =>
            PaletteAxis.Select(arousal => palette.Value.At(valence, arousal))
        );
        var setup = new PageSetup(
            device.Id,
            [.. router.RemoteActions.Where(action => hasToken || !router.NeedsToken(action))],
            schedule.Labels,
            schedule.Rounds,
            schedule.Seconds,
            schedule.RestSeconds,
            schedule.AsksRatings,
            [.. colors.Select(color => color.ToString())],
            hotspot.IsEnabled,
            [.. CalibrationPreset.All.Select(PagePreset.Of)],
            [.. Enumerable.Range(0, Limits.Labels + 1).Select(Verdict.RoundsNeeded)],
            MediaUploads.MaxBytesByKind
        );
        EventStreams.Write(body, "setup", Wire.Bytes(setup));
        EventStreams.Write(body, "history", Wire.Bytes(lastHour.Runs()));
    }
}
