using System.Text.Json.Serialization;

namespace EdgeEmo.Daemon.Contract;

/// <summary>The open question of experience sampling. Every value is null while there is none.</summary>
/// <param name="Id">Counts the questions since the daemon started, from 1.</param>
/// <param name="T">The second at which it was asked.</param>
/// <param name="Seconds">How much EEG before the question its answer describes.</param>
/// <param name="AnswerSeconds">How long it stays open.</param>
internal sealed record QuestionMessage(
    int? Id,
    long? T,
    int? Seconds,
    [property: JsonPropertyName("answer_s")] int? AnswerSeconds
)
{
    public static QuestionMessage None { get; } = new(null, null, null, null);
}
