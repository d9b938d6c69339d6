using System.Text.Json.Serialization;

namespace EdgeEmo.Daemon.Contract;

/// <summary>The open question of experience sampling. Every value is null while there is none.</summary>
/// <param name="Id">Counts the questions since the daemon started, from 1.</param>
/// <param name="T">The second at which it was asked.</param>
/// <param name="Seconds">How much EEG before the question its answer describes.</param>
/// <param name="AnswerSeconds">How long it stays open.</param>
/// <param name="Key">Names it for good, unlike the id: the study has no other question with this key.</param>
/// <param name="LeftSeconds">The time that was left when this was sent. A retained copy does not count down.</param>
/// <param name="Reminded">The message comes once more with this set, when half of the time has gone.</param>
internal sealed record QuestionMessage(
    int? Id,
    long? T,
    int? Seconds,
    [property: JsonPropertyName("answer_s")] int? AnswerSeconds,
    string? Key,
    [property: JsonPropertyName("left_s")] int? LeftSeconds,
    bool? Reminded
)
{
    public static QuestionMessage None { get; } = new(null, null, null, null, null, null, null);
}
