using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Fields;

namespace EdgeEmo.Daemon.Contract;

/// <summary>With no field the active profile's trials are only listed.</summary>
internal sealed record TrialsRequest : IRequest<TrialsRequest>
{
    /// <summary>Remove one trial: last, or its id.</summary>
    public TrialChoice? Drop { get; init; }

    /// <summary>Remove every trial with this label.</summary>
    public string? DropLabel { get; init; }

    public static TrialsRequest Read(FieldReader fields)
    {
        if (fields.Has("drop") && fields.Has("drop_label"))
        {
            throw new InputException("Give only one of drop and drop_label.");
        }

        return new TrialsRequest { Drop = ReadDrop(fields), DropLabel = fields.Parsed("drop_label", Names.CheckLabel) };
    }

    private static TrialChoice? ReadDrop(FieldReader fields)
    {
        if (fields.IsText("drop"))
        {
            return fields.Parsed("drop", TrialChoice.Parse);
        }

        return fields.Integer("drop", 0, int.MaxValue) is { } id ? new TrialChoice(id) : null;
    }
}

/// <param name="Id">Null is the last trial.</param>
[JsonConverter(typeof(TrialChoiceConverter))]
internal sealed record TrialChoice(int? Id)
{
    public const string Last = "last";

    public static TrialChoice Parse(string text)
    {
        if (text.Trim().Equals(Last, StringComparison.OrdinalIgnoreCase))
        {
            return new TrialChoice(Id: null);
        }

        return int.TryParse(text, CultureInfo.InvariantCulture, out var id)
            ? new TrialChoice(id)
            : throw new InputException(
                $"'drop' is {Names.Quote(text)}, but must be \"last\" or a trial's id. For a label, use drop_label."
            );
    }
}

internal sealed class TrialChoiceConverter : JsonConverter<TrialChoice>
{
    public override TrialChoice Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Number ? new(reader.GetInt32()) : TrialChoice.Parse(reader.GetString()!);

    public override void Write(Utf8JsonWriter writer, TrialChoice value, JsonSerializerOptions options)
    {
        if (value.Id is { } id)
        {
            writer.WriteNumberValue(id);
        }
        else
        {
            writer.WriteStringValue(TrialChoice.Last);
        }
    }
}

/// <summary>What the profile holds now.</summary>
/// <param name="Profile">Its name.</param>
/// <param name="Trials">Oldest first.</param>
/// <param name="Dropped">How many trials this request removed.</param>
/// <param name="Advice">After a drop from a trained profile: what to do next.</param>
internal sealed record TrialsReply(string Profile, IReadOnlyList<ListedTrial> Trials, int Dropped, string? Advice);

/// <summary>One stored trial.</summary>
/// <param name="Id">What drop takes. It stays the same whatever else is added or dropped.</param>
/// <param name="Label">Null for a trial that has only a rating.</param>
/// <param name="Valence">From 1 to 9, if it was rated.</param>
/// <param name="Arousal">From 1 to 9, if it was rated.</param>
/// <param name="Round">Null where none was given.</param>
/// <param name="Session">Its sitting, counted from 1 in this profile. Null where that is not known.</param>
/// <param name="Seconds">Its length.</param>
/// <param name="Checkin">It came from a check-in, and makes room once the profile is full.</param>
internal sealed record ListedTrial(
    int Id,
    string? Label,
    double? Valence,
    double? Arousal,
    int? Round,
    int? Session,
    int Seconds,
    bool Checkin
);
