using System.Text.Json.Nodes;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Outputs.Light;
using EdgeEmo.Daemon.Recording;
using EdgeEmo.Daemon.Wearers;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Outputs.Button;

/// <summary>Makes a request of a press. One button has to undo what it did, so calibrate, pause and record are toggles.</summary>
internal sealed class ButtonCommands(
    ButtonSettings settings,
    RequestRouter router,
    MessageBus bus,
    StatusFeed status,
    CalibrationEvents calibration,
    RecordingFeed recording,
    ILogger<ButtonCommands> log,
    LightDirector? light = null
)
{
    public async Task RunAsync(Press press)
    {
        if (!settings.Actions.TryGetValue(press, out var action))
        {
            return;
        }

        var (name, request) = RequestFor(action);
        var response = await router.HandleAsync(name, Json.Bytes(request), isRemote: false);
        bus.Publish(
            "button",
            new JsonObject
            {
                ["press"] = Json.NameOf(press),
                ["action"] = name,
                ["error"] = response.Error,
            },
            Delivery.Event
        );
        if (response.Error is not null)
        {
            log.LogWarning("The button's {Action} was refused. {Cause}", name, response.Error);
            light?.Announce(Patterns.Refused);
        }
        else if (name is not ("calibrate" or "cancel" or "train" or "recentre"))
        {
            // Those have signals of their own, which this one would cut short.
            light?.Announce(Patterns.Accepted);
        }
    }

    private (string Name, JsonObject Request) RequestFor(ButtonAction action) =>
        action.Name switch
        {
            "calibrate" when calibration.Progress.Phase is Phase.Rest or Phase.Trial or Phase.Rating => ("cancel", []),
            "pause" when status.Current.IsPaused => ("resume", []),
            "record" => ("record", new() { ["on"] = !recording.IsOn }),
            "mark" => ("mark", new() { ["text"] = "button" }),
            "label" => ("label", new() { ["label"] = action.Label }),
            _ => (action.Name, []),
        };
}
