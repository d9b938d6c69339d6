namespace EdgeEmo.Core.Emotions;

/// <summary>Valence or arousal, from -1 to 1, as the mean of the classes' places weighted by their scores.</summary>
internal sealed class Axis
{
    /// <summary>
    /// Classes closer together than this many points, on one side of the middle, did not vary the axis.
    /// </summary>
    private const double SmallestSpread = 1.5;

    private readonly float?[] _places;

    private Axis(IEnumerable<double?> ratings)
    {
        _places = [.. ratings.Select(rating => (float?)((rating - Rating.Middle) / Rating.HalfRange))];
        var lowest = _places.Min();
        var highest = _places.Max();
        IsVaried = (highest - lowest) * Rating.HalfRange >= SmallestSpread || (lowest < 0 && highest > 0);
    }

    public bool IsVaried { get; }

    public static Axis Valence(IEnumerable<Rating?> places) => new(places.Select(place => place?.Valence));

    public static Axis Arousal(IEnumerable<Rating?> places) => new(places.Select(place => place?.Arousal));

    public bool IsPositive(int label) => _places[label] > 0;

    /// <summary>Null when the axis was not varied, or the leading class has no place.</summary>
    public float? ValueOf(in LabelScores scores)
    {
        var sum = 0f;
        var weight = 0f;
        for (var label = 0; label < _places.Length; label++)
        {
            if (_places[label] is { } place)
            {
                sum += scores[label] * place;
                weight += scores[label];
            }
        }

        var leader = scores.Leader(_places.Length);
        return IsVaried && _places[leader] is not null && weight > 0 ? Math.Clamp(sum / weight, -1, 1) : null;
    }
}
