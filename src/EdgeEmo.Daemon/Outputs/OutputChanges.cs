using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Mqtt;
using EdgeEmo.Daemon.Outputs.LeftOn;

namespace EdgeEmo.Daemon.Outputs;

/// <summary>Outputs that can change while the daemon runs. One whose settings stay the same is not disturbed.</summary>
internal interface IOutputGroup
{
    /// <summary>Switches off and closes each output that <paramref name="next"/> removes or changes.</summary>
    /// <param name="leavesBroker">Whatever is on over MQTT must go off while this broker can still be told.</param>
    void Close(OutputSettings next, bool leavesBroker);

    /// <summary>Opens each output of <paramref name="next"/> that is not open.</summary>
    void Open(OutputSettings next);
}

/// <summary>Every group closes before any opens, because a pin may move from one group to another.</summary>
internal sealed class OutputChanges(
    Live<OutputSettings> settings,
    Live<MqttSettings> broker,
    IEnumerable<IOutputGroup> groups,
    LeftOnGuard guard
) : IFollowsSettings
{
    public Task ReleaseAsync(CheckedSettings next)
    {
        Close(next.Get<OutputSettings>(), leavesBroker: !next.Get<MqttSettings>().IsSameAs(broker.Value));
        return Task.CompletedTask;
    }

    public Task ResumeAsync()
    {
        Open(settings.Value);
        return Task.CompletedTask;
    }

    /// <summary>Changes the outputs alone, for as long as something is tried.</summary>
    public void SwitchTo(OutputSettings next)
    {
        Close(next, leavesBroker: false);
        Open(next);
    }

    private void Close(OutputSettings next, bool leavesBroker)
    {
        foreach (var group in groups)
        {
            group.Close(next, leavesBroker);
        }
    }

    private void Open(OutputSettings next)
    {
        guard.Note(next.Wiring);
        foreach (var group in groups)
        {
            group.Open(next);
        }
    }
}
