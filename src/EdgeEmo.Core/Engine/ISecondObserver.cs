using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Engine;

/// <summary>
/// Takes the states of an <see cref="EmotionEngine"/>. The engine waits for it, so it should be quick.
/// </summary>
public interface ISecondObserver
{
    /// <summary>
    /// Called on the engine's thread at the end of each second. <paramref name="raw"/> is that second in the stream's
    /// montage, resampled but not cleaned, with NaN for lost samples: the form of an <see cref="EegClip"/>.
    /// </summary>
    void OnSecond(in EmotionState state, EegWindow raw);
}
