using System.Text.Json.Serialization;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Fields;

namespace EdgeEmo.Daemon.Contract;

/// <summary>An answer to the open question: a label, a rating or both, or else skip alone.</summary>
internal sealed record AnswerRequest : RateRequest, IRequest<AnswerRequest>
{
    public AnswerRequest() { }

    private AnswerRequest(RateRequest rating)
        : base(rating) { }

    /// <summary>The question's id. With it, a late answer cannot be taken for that of the next question.</summary>
    [Between(1, int.MaxValue)]
    public int? Id { get; init; }

    /// <summary>The question's key. It guards as the id does, and across a restart too.</summary>
    public string? Key { get; init; }

    /// <summary>The emotion.</summary>
    public string? Label { get; init; }

    /// <summary>Close the question with no answer.</summary>
    // The fields are named to the user in this order, and skip belongs after the rating.
    [JsonPropertyOrder(1)]
    public bool? Skip { get; init; }

    public static new AnswerRequest Read(FieldReader fields) =>
        new(RateRequest.Read(fields))
        {
            Id = fields.Integer("id", 1, int.MaxValue),
            Key = fields.Text("key")?.Trim(),
            Label = fields.Parsed("label", Names.CheckLabel),
            Skip = fields.Flag("skip"),
        };
}

/// <summary>Where the EEG that the answer describes was recorded. A skipped question has only its id.</summary>
/// <param name="Id">The question's id.</param>
/// <param name="File">The recording's name.</param>
/// <param name="StartSeconds">Where the EEG begins in that recording.</param>
/// <param name="EndSeconds">Where it ends.</param>
internal sealed record AnswerReply(
    int Id,
    string? File,
    [property: JsonPropertyName("start_s")] long? StartSeconds,
    [property: JsonPropertyName("end_s")] long? EndSeconds
);
