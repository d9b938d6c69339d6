using System.Numerics;
using System.Numerics.Tensors;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Matching;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Methods.Tangent;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Engine;

/// <summary>Runs a model on a stream: features, scores, smoothing, the match, and the scores' axes.</summary>
internal sealed class ModelReader(EmotionModel model, Montage stream, EngineOptions options) : IEmotionReader
{
    // Scores sum to 1. A total outside these, or one that is not a number, comes from signal that upset the method.
    private const float LeastTotal = 0.5f;
    private const float GreatestTotal = 2;

    // A score that faded further would become a subnormal number, which is slow.
    private const float LeastKept = 1e-15f;

    /// <summary>While the match is poor the scores keep this share, and the rest is spread evenly.</summary>
    private const float PoorMatchShare = 0.1f;

    private const int VoteMask = (1 << EngineMemory.Votes) - 1;

    private readonly FeatureStream _features = model.CreateFeatureStream(stream);
    private readonly Axis _valence = Axis.Valence(model.Places);
    private readonly Axis _arousal = Axis.Arousal(model.Places);
    private readonly IScorer _scorer = model.Classifier.CreateScorer();
    private readonly float[] _scores = new float[model.Labels.Count];
    private readonly float _retention = options.RetentionFor(model.Implementation);
    private readonly MatchMeter? _match = model.Likeness is null ? null : new MatchMeter(model.Likeness);

    /// <summary>What the match is judged on, where the method's own features will not do.</summary>
    private readonly FeatureStream? _covariances =
        model.Likeness is null || Likeness.AreFeaturesOf(model)
            ? null
            : Likeness.CreateCovariances(stream, model.Montage);

    private readonly bool _matchSharesInverse =
        Likeness.AreFeaturesOf(model)
        && model.Classifier is TangentClassifier tangent
        && model.Likeness?.Space.MapsLike(tangent) == true;

    public string Method => model.Method;

    public Trust Trust => model.Trust;

    public IReadOnlyList<string> Labels => model.Labels;

    public IReadOnlyList<string> Notes =>
        [
            .. _features.Extractor.Notes,
            .. model
                .Montage.Names.Except(stream.Names)
                .Select(name => $"The profile's electrode {name} is absent from this signal, and counts as bad."),
        ];

    public void Reset()
    {
        _features.Reset();
        _covariances?.Reset();
        _match?.Reset();
    }

    public SignalGrade Observe(SignalJudge judge, bool isSettled, ref EngineMemory memory)
    {
        var grade = _features.Update(judge);
        _covariances?.Update(judge);
        if (!isSettled)
        {
            return grade;
        }

        if (_features.IsReady && !TryScore(ref memory))
        {
            grade = SignalGrade.Disturbed;
        }

        var inverse = _matchSharesInverse ? ((IAdaptingScorer)_scorer).LastInverse : [];
        _match?.Observe(_covariances ?? _features, inverse, ref memory.Sitting);
        return grade;
    }

    /// <summary>Adds the second's scores to the smoothed ones. False where the signal upset the method.</summary>
    private bool TryScore(ref EngineMemory memory)
    {
        if (_scorer is IAdaptingScorer adapting)
        {
            adapting.Score(_features.Values, _features.BadChannels, ref memory.Sitting.Offset, _scores);
        }
        else
        {
            _scorer.Score(_features.Values, _features.BadChannels, _scores);
        }

        if (TensorPrimitives.Sum<float>(_scores) is not (> LeastTotal and < GreatestTotal))
        {
            return false;
        }

        for (var label = 0; label < _scores.Length; label++)
        {
            var kept = memory.Sums[label] * _retention;
            memory.Sums[label] = (kept < LeastKept ? 0 : kept) + _scores[label];
        }

        memory.Weight = (memory.Weight * _retention) + 1;
        var vote = _valence.IsPositive(TensorPrimitives.IndexOfMax<float>(_scores)) ? 1 : 0;
        memory.PositiveVotes = (byte)(((memory.PositiveVotes << 1) | vote) & VoteMask);
        memory.VoteCount = (byte)Math.Min(memory.VoteCount + 1, EngineMemory.Votes);
        return true;
    }

    public bool TryRead(in EngineMemory memory, ref EmotionState state)
    {
        if (memory.Weight == 0 || memory.VoteCount == 0)
        {
            return false;
        }

        var scores = default(LabelScores);
        var total = float.Epsilon;
        for (var label = 0; label < _scores.Length; label++)
        {
            var smoothed = Math.Clamp(memory.Sums[label] / memory.Weight, 0, 1);
            scores[label] = MathF.Pow(smoothed, model.Sharpness);
            total += scores[label];
        }

        TensorPrimitives.Divide(scores, total, scores);
        ProfileMatch? match = _match is null ? null : memory.Sitting.Match;
        if (match == ProfileMatch.Poor)
        {
            for (var label = 0; label < _scores.Length; label++)
            {
                scores[label] = float.Lerp(1f / _scores.Length, scores[label], PoorMatchShare);
            }
        }

        var valence = _valence.ValueOf(scores);
        state = state with
        {
            Scores = scores,
            Match = match,
            Valence = valence,
            Arousal = _arousal.ValueOf(scores),
            Happiness = valence is null ? null : Happiness(memory),
        };
        return true;
    }

    /// <summary>Until there are five decisions, those so far stand for five.</summary>
    private static int Happiness(in EngineMemory memory)
    {
        ReadOnlySpan<int> byPositiveVotes = [-3, -2, -1, 1, 2, 3];
        var positive = (double)BitOperations.PopCount(memory.PositiveVotes) * EngineMemory.Votes / memory.VoteCount;
        return byPositiveVotes[(int)Math.Round(positive)];
    }
}
