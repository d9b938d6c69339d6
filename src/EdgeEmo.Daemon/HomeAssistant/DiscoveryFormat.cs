using System.Text.Json.Serialization;

namespace EdgeEmo.Daemon.HomeAssistant;

// Home Assistant's format for device discovery. Its own documentation says what each key means.

internal sealed record DiscoveryPayload(
    DeviceInfo Device,
    OriginInfo Origin,
    IReadOnlyList<Availability> Availability,
    IReadOnlyDictionary<string, Entity> Components
);

internal sealed record DeviceInfo(IReadOnlyList<string> Identifiers, string Name, string Model, string SwVersion);

internal sealed record OriginInfo(string Name, string SwVersion);

internal sealed record Availability(string Topic, string? ValueTemplate = null);

/// <summary>One with nothing but its platform tells Home Assistant to remove it.</summary>
internal sealed record Entity(string Platform, string? Name = null, string? Icon = null)
{
    public string? UniqueId { get; init; }

    public string? DefaultEntityId { get; init; }

    public string? EntityCategory { get; init; }

    public string? DeviceClass { get; init; }

    public IReadOnlyList<string>? Options { get; init; }

    public string? StateClass { get; init; }

    public string? UnitOfMeasurement { get; init; }

    public string? StateTopic { get; init; }

    public string? ValueTemplate { get; init; }

    public int? ExpireAfter { get; init; }

    public IReadOnlyList<Availability>? Availability { get; init; }

    public string? AvailabilityMode { get; init; }

    public string? JsonAttributesTopic { get; init; }

    public string? JsonAttributesTemplate { get; init; }

    public string? CommandTopic { get; init; }

    public string? CommandTemplate { get; init; }

    public string? PayloadPress { get; init; }

    public string? PayloadOn { get; init; }

    public string? PayloadOff { get; init; }

    public string? StateOn { get; init; }

    public string? StateOff { get; init; }
}

/// <summary>As much of an earlier run's payload as is needed to remove its entities. Any part may be missing.</summary>
internal sealed record EarlierPayload(IReadOnlyDictionary<string, EarlierEntity?>? Components);

internal sealed record EarlierEntity(string? Platform);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
)]
[JsonSerializable(typeof(DiscoveryPayload), GenerationMode = JsonSourceGenerationMode.Serialization)]
[JsonSerializable(typeof(EarlierPayload), GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class DiscoveryJson : JsonSerializerContext;
