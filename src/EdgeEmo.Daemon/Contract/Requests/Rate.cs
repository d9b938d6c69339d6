using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Fields;

namespace EdgeEmo.Daemon.Contract;

/// <summary>How a trial felt. The two scales come together or not at all.</summary>
internal record RateRequest : IRequest<RateRequest>
{
    /// <summary>From 1 (unpleasant) to 9 (pleasant).</summary>
    [Between(Rating.Lowest, Rating.Highest)]
    public double? Valence { get; init; }

    /// <summary>From 1 (calm) to 9 (excited).</summary>
    [Between(Rating.Lowest, Rating.Highest)]
    public double? Arousal { get; init; }

    public static RateRequest Read(FieldReader fields) =>
        new()
        {
            Valence = fields.Number("valence", Rating.Lowest, Rating.Highest),
            Arousal = fields.Number("arousal", Rating.Lowest, Rating.Highest),
        };

    /// <summary>Null when neither scale is given. One alone is refused.</summary>
    public Rating? ToRating() =>
        (Valence, Arousal) switch
        {
            ({ } valence, { } arousal) => new Rating(valence, arousal),
            (null, null) => null,
            _ => throw new InputException("A rating needs both valence and arousal, each from 1 to 9."),
        };
}

/// <summary>The rating that the last trial now has.</summary>
/// <param name="Valence">From 1 (unpleasant) to 9 (pleasant).</param>
/// <param name="Arousal">From 1 (calm) to 9 (excited).</param>
internal sealed record RateReply(double Valence, double Arousal);
