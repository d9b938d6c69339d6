using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;

namespace EdgeEmo.Storage.Profiles;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    Converters = [
        typeof(WordConverter<EvokingTask>),
        typeof(WordConverter<ProfileMatch>),
        typeof(WordConverter<Split>),
        typeof(WordConverter<Trust>),
    ]
)]
[JsonSerializable(typeof(ProfileContents))]
internal sealed partial class ProfileJson : JsonSerializerContext;

internal sealed class WordConverter<T>()
    : JsonStringEnumConverter<T>(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false)
    where T : struct, Enum;
