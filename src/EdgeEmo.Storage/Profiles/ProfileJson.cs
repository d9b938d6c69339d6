using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Storage.Profiles;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    Converters = [typeof(TrustConverter)]
)]
[JsonSerializable(typeof(ProfileContents))]
internal sealed partial class ProfileJson : JsonSerializerContext;

internal sealed class TrustConverter()
    : JsonStringEnumConverter<Trust>(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false);
