using System.Numerics.Tensors;
using EdgeEmo.Core.Cleaning;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods;

/// <summary>
/// From judged seconds to a method's features: the one path that live seconds and training trials both take.
/// </summary>
internal sealed class FeatureStream(
    Montage stream,
    Montage wanted,
    IFeatureExtractor extractor,
    ArtefactFilter? artefacts = null,
    bool keepsNoise = false
)
{
    private readonly CleanSignal _signal = new(stream, wanted) { KeepsNoise = keepsNoise };

    public IFeatureExtractor Extractor => extractor;

    public float[] Values { get; } = new float[extractor.Count];

    /// <summary>Whether the last second gave <see cref="Values"/>.</summary>
    public bool IsReady { get; private set; }

    public ulong BadChannels => _signal.Window.BadChannels;

    public void Reset()
    {
        _signal.Reset();
        extractor.Reset();
    }

    public SignalGrade Update(SignalJudge judge)
    {
        var grade = _signal.Update(judge);
        if (grade == SignalGrade.Usable)
        {
            artefacts?.Apply(_signal.Window, _signal.Window);
        }

        IsReady = grade == SignalGrade.Usable && extractor.Extract(_signal.Window, Values);
        if (IsReady && !float.IsFinite(TensorPrimitives.Sum<float>(Values)))
        {
            IsReady = false;
            return SignalGrade.Disturbed;
        }

        return grade;
    }

    /// <summary>The features of a clip's usable seconds, less the first, in which the filters settle.</summary>
    public FeatureSecond[] Read(EegClip clip) => [.. ReadEach(clip)];

    /// <summary>Like <see cref="Read"/>, but one second at a time. It can be enumerated only once.</summary>
    public IEnumerable<FeatureSecond> ReadEach(EegClip clip)
    {
        var isSettled = false;
        foreach (var (second, judge) in clip.Judged().Index())
        {
            var isUsable = Update(judge) == SignalGrade.Usable;
            if (IsReady && isSettled)
            {
                yield return new FeatureSecond(second, [.. Values], BadChannels);
            }

            isSettled |= isUsable;
        }
    }
}

/// <summary>One usable second's features.</summary>
internal readonly record struct FeatureSecond(int Second, float[] Values, ulong BadChannels);
