using EdgeEmo.Daemon.Health;

namespace EdgeEmo.Daemon.Mqtt;

/// <summary>A trouble with the broker, whose message is already fit for the user.</summary>
internal sealed class BrokerException(string message) : Exception(message), IExplainedFailure
{
    /// <summary>The connection was refused, so no broker has that port.</summary>
    public bool IsNothingListening { get; init; }
}
