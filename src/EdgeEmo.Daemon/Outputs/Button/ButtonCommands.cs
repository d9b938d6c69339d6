using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Outputs.Light;
using EdgeEmo.Daemon.Recording;
using EdgeEmo.Daemon.Wearers;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Outputs.Button;

/// <summary>
/// Makes a request of a press. One button has to undo what it did, so what it starts it also ends.
/// </summary>
internal sealed class ButtonCommands(
    RequestRouter router,
    MessageBus bus,
    StatusFeed status,
    CalibrationEvents calibration,
    RecordingFeed recording,
    ILogger<ButtonCommands> log,
    LightDirector light
)
{
    /// <summary>These have signals of their own, which the signal for an accepted press would cut short.</summary>
    private static readonly string[] SelfAnnouncing =
    [
        Actions.Calibrate.Name,
        Actions.CheckIn.Name,
        Actions.Cancel.Name,
        Actions.Train.Name,
        Actions.Recentre.Name,
    ];

    public async Task RunAsync(Press press, ButtonSettings settings)
    {
        if (!settings.Actions.TryGetValue(press, out var configured))
        {
            return;
        }

        var (action, request) = RequestFor(configured);
        var response = await router.HandleAsync(action, request, isRemote: false);
        bus.Publish(Topics.Button, new ButtonMessage(press, action, response.Error));
        if (response.Error is not null)
        {
            log.LogWarning("The button's {Action} was refused. {Cause}", action, response.Error);
            light.Announce(Patterns.Refused);
        }
        else if (!SelfAnnouncing.Contains(action))
        {
            light.Announce(Patterns.Accepted);
        }
    }

    private static (string Action, byte[] Request) Plain(string action) => (action, Wire.Bytes(new EmptyRequest()));

    private (string Action, byte[] Request) RequestFor(ButtonAction configured) =>
        configured.Name switch
        {
            "calibrate" or "checkin" when calibration.Progress.IsCue => Plain(Actions.Cancel.Name),
            "pause" when status.Current.IsPaused => Plain(Actions.Resume.Name),
            "record" => (Actions.Record.Name, Wire.Bytes(new RecordRequest { On = !recording.IsOn })),
            "mark" => (Actions.Mark.Name, Wire.Bytes(new MarkRequest { Text = "button" })),
            "label" => (Actions.Label.Name, Wire.Bytes(new LabelRequest { Label = configured.Label })),
            _ => Plain(configured.Name),
        };
}
