using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Outputs.LeftOn;
using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Daemon.Outputs;

/// <summary>What an output needs in order to open.</summary>
internal sealed record OutputContext(
    IBoard Board,
    MessageBus Bus,
    OffMessages Offs,
    HealthTracker Health,
    TimeProvider Clock
);
