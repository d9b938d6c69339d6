using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Engine;

/// <summary>
/// Reads emotion from one stream's judged seconds, without allocating. What it remembers is in the
/// <see cref="EngineMemory"/>.
/// </summary>
internal interface IEmotionReader
{
    string Method { get; }

    Trust Trust { get; }

    IReadOnlyList<string> Labels { get; }

    IReadOnlyList<string> Notes { get; }

    /// <summary>The next second does not continue the last one.</summary>
    void Reset();

    /// <summary>Takes a second in if it is usable. One that is not settled only runs through the filters.</summary>
    SignalGrade Observe(SignalJudge judge, bool isSettled, ref EngineMemory memory);

    /// <summary>Adds the scores and the axes to a state. False while too little has been observed.</summary>
    bool TryRead(in EngineMemory memory, ref EmotionState state);
}
