using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Fields;

namespace EdgeEmo.Daemon.Contract;

/// <summary>One change to the profiles. With no field they are only listed.</summary>
internal sealed record ProfileRequest : IRequest<ProfileRequest>
{
    /// <summary>Make this profile the active one.</summary>
    public string? Use { get; init; }

    /// <summary>Delete this profile and its earlier versions.</summary>
    public string? Delete { get; init; }

    /// <summary>Bring back the version before the last: true for the active profile, or a profile's name.</summary>
    public RollbackTarget? Rollback { get; init; }

    public static ProfileRequest Read(FieldReader fields)
    {
        string[] changes = ["use", "delete", "rollback"];
        if (changes.Count(fields.Has) > 1)
        {
            throw new InputException("Give only one of use, delete and rollback.");
        }

        return new ProfileRequest
        {
            Use = fields.Name("use"),
            Delete = fields.Name("delete"),
            Rollback = ReadRollback(fields),
        };
    }

    private static RollbackTarget? ReadRollback(FieldReader fields)
    {
        if (fields.IsText("rollback"))
        {
            return new RollbackTarget(fields.Name("rollback"));
        }

        return fields.Flag("rollback") == true ? new RollbackTarget(Profile: null) : null;
    }
}

/// <param name="Profile">Null is the active profile, which is written as <c>true</c>.</param>
[JsonConverter(typeof(RollbackTargetConverter))]
internal sealed record RollbackTarget(string? Profile);

internal sealed class RollbackTargetConverter : JsonConverter<RollbackTarget>
{
    public override RollbackTarget? Read(
        ref Utf8JsonReader reader,
        Type typeToConvert,
        JsonSerializerOptions options
    ) =>
        reader.TokenType switch
        {
            JsonTokenType.False => null,
            JsonTokenType.True => new RollbackTarget(Profile: null),
            _ => new RollbackTarget(reader.GetString()),
        };

    public override void Write(Utf8JsonWriter writer, RollbackTarget value, JsonSerializerOptions options)
    {
        if (value.Profile is null)
        {
            writer.WriteBooleanValue(true);
        }
        else
        {
            writer.WriteStringValue(value.Profile);
        }
    }
}
