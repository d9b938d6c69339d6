namespace EdgeEmo.Core.Classifiers;

/// <summary>
/// The range of a wearer whom the model has not met, from their past alone. It starts as the typical person's, becomes
/// their own within half a minute, and spans the last five to ten minutes, so that one artefact does not flatten the
/// scale for good.
/// </summary>
internal sealed class WearerRange(FeatureRange typical)
{
    private const int HandoverSeconds = 30;
    private const int BlockSeconds = 300;

    private readonly FeatureRange _blended = typical.Copy();
    private FeatureRange _older = typical.Copy();
    private FeatureRange _newer = typical.Copy();
    private long _seconds;

    /// <summary>Takes in one second. The next call overwrites the result.</summary>
    public FeatureRange Follow(ReadOnlySpan<float> features)
    {
        if (_seconds == 0)
        {
            Restart(_newer, features);
        }

        if (_seconds % BlockSeconds == 0)
        {
            (_older, _newer) = (_newer, _older);
            Restart(_newer, features);
        }

        _seconds++;
        _older.Include(features);
        _newer.Include(features);
        var ownShare = Math.Min(1, (float)_seconds / HandoverSeconds);
        for (var i = 0; i < features.Length; i++)
        {
            _blended.Lows[i] = float.Lerp(typical.Lows[i], _older.Lows[i], ownShare);
            _blended.Highs[i] = float.Lerp(typical.Highs[i], _older.Highs[i], ownShare);
        }

        return _blended;
    }

    private static void Restart(FeatureRange range, ReadOnlySpan<float> features)
    {
        features.CopyTo(range.Lows);
        features.CopyTo(range.Highs);
    }
}
