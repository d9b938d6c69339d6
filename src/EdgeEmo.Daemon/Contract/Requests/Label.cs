using System.Text.Json.Serialization;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Fields;

namespace EdgeEmo.Daemon.Contract;

/// <summary>How the wearer felt during a stretch of the last five minutes: a label, a rating, or both.</summary>
internal sealed record LabelRequest : RateRequest, IRequest<LabelRequest>
{
    private const int MaxRound = 1_000_000;

    public LabelRequest() { }

    private LabelRequest(RateRequest rating)
        : base(rating) { }

    /// <summary>The emotion.</summary>
    public string? Label { get; init; }

    /// <summary>The trial is the last so many seconds. The default is 30.</summary>
    [Between(TrialLength.MinSeconds, TrialLength.MaxSeconds)]
    public int? Seconds { get; init; }

    /// <summary>Instead of seconds: the t after which the trial begins.</summary>
    [Between(0, int.MaxValue)]
    public double? From { get; init; }

    /// <summary>With from: the t at which it ends.</summary>
    [Between(0, int.MaxValue)]
    public double? To { get; init; }

    /// <summary>Trials of one round are held out together when the verdict is made.</summary>
    [Between(0, MaxRound)]
    public int? Round { get; init; }

    public static new LabelRequest Read(FieldReader fields) =>
        new(RateRequest.Read(fields))
        {
            Label = fields.Parsed("label", Names.CheckLabel),
            Round = fields.Integer("round", 0, MaxRound),
            Seconds = fields.Integer("seconds", TrialLength.MinSeconds, TrialLength.MaxSeconds),
            From = fields.Number("from", 0, int.MaxValue),
            To = fields.Number("to", 0, int.MaxValue),
        };
}

/// <summary>The trial that was added.</summary>
/// <param name="Profile">The profile that holds it.</param>
/// <param name="Label">Null for a trial that has only a rating.</param>
/// <param name="From">The t after which it begins.</param>
/// <param name="To">The t at which it ends.</param>
/// <param name="UsableSeconds">How much of it is usable EEG.</param>
/// <param name="Trials">How many trials the profile holds now.</param>
/// <param name="Id">What the trials action takes to drop it again.</param>
internal sealed record LabelReply(
    string Profile,
    string? Label,
    long From,
    long To,
    [property: JsonPropertyName("usable_s")] int UsableSeconds,
    int Trials,
    int Id
);
