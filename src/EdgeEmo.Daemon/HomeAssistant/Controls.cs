using System.Text;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Daemon.HomeAssistant;

/// <summary>The entities that send a request.</summary>
/// <param name="prefix">Of this device's topics.</param>
internal sealed class Controls(string prefix, CommandSettings commands)
{
    /// <summary>A select reads "none" as unknown, so a profile of that name gains this. No name has a space.</summary>
    private const string NoneSuffix = " (profile)";

    private const string GuestOption = "A guest";

    /// <summary>A control that the allow list forbids would do nothing, so it is left out.</summary>
    /// <param name="labels">Each gets a button that says "I feel this now".</param>
    public IEnumerable<(string Key, Entity Entity)> Allowed(DaemonStatus status, IReadOnlyList<string> labels)
    {
        Control[] controls =
        [
            PlainButton(Actions.Calibrate.Name, "Calibrate", "mdi:tune"),
            PlainButton(Actions.CheckIn.Name, "Check in", "mdi:account-check-outline"),
            PlainButton(Actions.Cancel.Name, "Cancel calibration", "mdi:cancel"),
            PlainButton(Actions.Train.Name, "Retrain", "mdi:school-outline"),
            PlainButton(Actions.Recentre.Name, "Re-centre", "mdi:crosshairs"),
            .. labels.Select(FeelingButton),
            ProfileSelect(status),
            WearerSelect(status),
            PauseControl(),
            RecordingControl(),
        ];
        return controls
            .Where(control => commands.Allows(control.Action))
            .Select(control => (control.Key, control.Entity));
    }

    private static string PayloadOf<TRequest>(TRequest request)
        where TRequest : class => Encoding.UTF8.GetString(Wire.Bytes(request));

    private static string OptionOf(string profile) =>
        profile.Equals("none", StringComparison.OrdinalIgnoreCase) ? profile + NoneSuffix : profile;

    private static IEnumerable<string> OptionsOf(string?[] names) =>
        names.OfType<string>().Distinct().Order(StringComparer.Ordinal).Select(OptionOf);

    /// <summary>The option for the name under that key of the summary.</summary>
    private static string OptionTemplate(string key, string orElse)
    {
        var name = $"value_json.{key}";
        var option = $"{name} ~ ('{NoneSuffix}' if {name} | lower == 'none' else '')";
        return $$$"""{{ ({{{option}}}) if {{{name}}} else '{{{orElse}}}' }}""";
    }

    private Control PlainButton(string action, string name, string icon) =>
        new(action, Key: action, Button(action, name, icon, payload: "{}"));

    private Control FeelingButton(string label)
    {
        var payload = PayloadOf(new LabelRequest { Label = label });
        var button = Button(Actions.Label.Name, $"I feel {label} now", "mdi:tag-outline", payload);
        return new Control(Actions.Label.Name, $"feel_{Slug.Id(label)}", button);
    }

    private Entity Button(string action, string name, string icon, string payload) =>
        new("button", name, icon) { CommandTopic = prefix + Topics.RequestOf(action), PayloadPress = payload };

    private Control ProfileSelect(DaemonStatus status)
    {
        var select = new Entity("select", "Profile", "mdi:account-outline")
        {
            Options = [.. OptionsOf([.. status.Profiles, status.Wearer.Profile, Wearer.DefaultProfile])],
            StateTopic = prefix + Topics.Summary.Name,
            ValueTemplate = OptionTemplate("profile", orElse: "None"),
            CommandTopic = prefix + Topics.RequestOf(Actions.Profile.Name),
            CommandTemplate = """{"use":"{{ value.split(' ')[0] }}"}""",
        };
        return new Control(Actions.Profile.Name, "profile", select);
    }

    private Control WearerSelect(DaemonStatus status)
    {
        var select = new Entity("select", "Wearer", "mdi:head-outline")
        {
            Options = [.. OptionsOf([.. status.Profiles, status.Wearer.Name]), GuestOption],
            StateTopic = prefix + Topics.Summary.Name,
            ValueTemplate = OptionTemplate("wearer", orElse: GuestOption),
            CommandTopic = prefix + Topics.RequestOf(Actions.Wearer.Name),
            CommandTemplate =
                $$$"""{% if value == '{{{GuestOption}}}' %}{"guest":true}"""
                + """{% else %}{"name":"{{ value.split(' ')[0] }}"}{% endif %}""",
        };
        return new Control(Actions.Wearer.Name, "wearer", select);
    }

    private Control PauseControl()
    {
        var pause = new Entity("switch", "Pause", "mdi:pause")
        {
            StateTopic = prefix + Topics.Status.Name,
            ValueTemplate = "{{ 'ON' if value_json.paused else 'OFF' }}",
            CommandTopic = prefix + Topics.SetPaused,
        };
        return new Control(Actions.Pause.Name, "pause", pause);
    }

    private Control RecordingControl()
    {
        var recording = new Entity("switch", "Recording", "mdi:record-rec")
        {
            StateTopic = prefix + Topics.Recording.Name,
            ValueTemplate = "{{ 'ON' if value_json.on else 'OFF' }}",
            CommandTopic = prefix + Topics.RequestOf(Actions.Record.Name),
            PayloadOn = PayloadOf(new RecordRequest { On = true }),
            PayloadOff = PayloadOf(new RecordRequest { On = false }),
            StateOn = "ON",
            StateOff = "OFF",
        };
        return new Control(Actions.Record.Name, "recording", recording);
    }

    private sealed record Control(string Action, string Key, Entity Entity);
}
