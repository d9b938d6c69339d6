using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace EdgeEmo.Daemon.Fields;

internal static class FieldNames
{
    /// <summary>A request's fields are its properties, named and ordered as the serialiser writes them.</summary>
    public static string[] Of(
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)] Type request
    ) =>
        [
            .. request
                .GetProperties()
                .OrderBy(property => property.GetCustomAttribute<JsonPropertyOrderAttribute>()?.Order ?? 0)
                .Select(property => JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name)),
        ];
}
