using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Daemon.Pipeline;

/// <summary>
/// Sees the EEG on the engine's thread, so it copies what it needs and neither waits nor, once warm, allocates.
/// </summary>
internal interface IEngineTap
{
    /// <summary>
    /// A stream starts, or resumes after a silence. The engine may be used during any call to the tap.
    /// </summary>
    void OnBegin(StreamFormat format, EmotionEngine engine) { }

    /// <summary>Called before the engine takes the sample and the gap in front of it.</summary>
    void OnSample(in SampleFrame frame) { }

    /// <summary>Called before any consumer of states hears of this second.</summary>
    void OnSecond(in LiveState live, EegWindow raw) { }

    /// <summary>Called each second in which no EEG arrives.</summary>
    void OnSilence(in LiveState live) { }
}
