namespace EdgeEmo.Core.Sources;

/// <summary>A dongle, a stream from the network, a recording or the simulator.</summary>
public interface IEegSource
{
    /// <summary>The <c>source</c> of a state, such as <c>dongle</c>, <c>sim</c> or <c>file</c>.</summary>
    string Kind { get; }

    /// <summary>
    /// A live source keeps its own time. Any other delivers as fast as it can, and the sink holds it back.
    /// </summary>
    bool IsLive { get; }

    /// <summary>
    /// Delivers on the calling thread until the data ends or <paramref name="stop"/> is cancelled; then returns.
    /// </summary>
    void Run(IEegSink sink, CancellationToken stop);
}
