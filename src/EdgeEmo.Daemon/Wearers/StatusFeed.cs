using System.Text.Json.Nodes;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Daemon.Wearers;

/// <param name="Profile">The active profile's name, whether or not it exists yet.</param>
/// <param name="Summary">Null until that profile has a trial.</param>
internal sealed record DaemonStatus(
    bool IsPaused,
    string Profile,
    IReadOnlyList<string> Profiles,
    ProfileSummary? Summary
)
{
    public const string DefaultProfile = "default";

    public JsonObject ToJson() =>
        new()
        {
            ["paused"] = IsPaused,
            ["profile"] = Profile,
            ["profiles"] = Json.Array(Profiles),
            ["method"] = Summary?.Model?.Method,
            ["labels"] = Json.Array(Summary?.Model?.Labels ?? []),
            ["trust"] = Json.NameOf(Summary?.Model?.Trust ?? Trust.Uncalibrated),
            ["trials"] = Summary?.TrialCount ?? 0,
            ["report"] = CalibrationProgress.ReportToJson(Summary?.Report),
        };
}

/// <summary>The <c>status</c> topic: what commands have set.</summary>
internal sealed class StatusFeed(MessageBus bus)
{
    private readonly Lock _gate = new();
    private volatile DaemonStatus _current = new(false, DaemonStatus.DefaultProfile, [], null);

    /// <summary>Handlers must be quick and not throw.</summary>
    public event Action<DaemonStatus>? Changed;

    public DaemonStatus Current => _current;

    public void Update(Func<DaemonStatus, DaemonStatus> change)
    {
        lock (_gate)
        {
            _current = change(_current);
            bus.Publish("status", _current.ToJson(), Delivery.Retained);
            Changed?.Invoke(_current);
        }
    }
}
