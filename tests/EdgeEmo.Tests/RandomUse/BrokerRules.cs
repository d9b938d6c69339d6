using System.Text.Json.Nodes;

namespace EdgeEmo.Tests.RandomUse;

/// <summary>What fans, lamps and any other client of the broker must have heard.</summary>
internal sealed class BrokerRules(MqttProbe probe, WearerModel model)
{
    private static readonly string[] Switches = ["fan", "fan2", "sign", "lamp/api", "lamp2/api"];

    private readonly HashSet<DateTimeOffset> _pausedTimes = [];

    /// <summary>Where the present broker's messages begin. The one before took its retained messages with it.</summary>
    public int BrokerStart { get; set; }

    public int TimesLit => Switches.Sum(topic => probe.On(topic).Count(IsOn));

    public void NoteSecond(DateTimeOffset time)
    {
        if (model.IsPaused)
        {
            _pausedTimes.Add(time);
        }
    }

    /// <summary>Null once all is as it should be. Messages may be under way, so a fault counts if it lasts.</summary>
    public string? FindFault(bool isHeadsetOn)
    {
        if ((model.IsPaused || !isHeadsetOn) && Switches.Select(probe.Last).FirstOrDefault(IsOn) is { } leftOn)
        {
            return $"{leftOn.Topic} was left on.";
        }

        var (name, profile, subject) = model.Present;
        var gone = model.GoneNames.Except([name, profile, subject, "default"]).ToList();
        var retained = probe.All(BrokerStart).Where(message => message.IsRetained).Reverse();
        return retained
            .DistinctBy(message => message.Topic)
            .Where(message => gone.Any(goneName => message.Text.Contains($"\"{goneName}\"")))
            .Select(message => $"A name that is gone is still in {message.Topic}: {message.Text}")
            .FirstOrDefault();
    }

    /// <summary>A start says nothing that is untrue, not even for a moment.</summary>
    public void CheckStatusesSince(int start)
    {
        foreach (var status in HeardOn("status", start))
        {
            Assert.Equal((model.IsPaused, model.Present.Name), ((bool)status["paused"]!, (string?)status["wearer"]));
        }
    }

    public void CheckStates() =>
        Assert.DoesNotContain(HeardOn("state", since: 0), state =>
            HasEmotion(state) && _pausedTimes.Contains(state.Time)
        );

    private static bool IsOn(Heard? command) => command?.Text == "ON" || $"{command?.Text}".Contains("\"on\":true");

    private IEnumerable<JsonNode> HeardOn(string subtopic, int since) =>
        probe.On(DaemonRig.Prefix + subtopic, since).Select(message => message.Json);
}
