using EdgeEmo.Core.Figures;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Daemon.HomeAssistant;

/// <summary>The device and all its entities, as Home Assistant is told of them.</summary>
internal sealed class DeviceDescription(
    HomeAssistantSettings settings,
    DeviceSettings device,
    CommandSettings commands,
    Schedule schedule
)
{
    private const string ProductName = "EdgeEmo";

    private readonly string _id = "edgeemo_" + Slug.Id(device.Id);
    private readonly Sensors _sensors = new(Topics.PrefixOf(device.Id), FigureCatalog.All);
    private readonly Controls _controls = new(Topics.PrefixOf(device.Id), commands);

    public string Topic => $"{settings.Prefix}/device/{_id}/config";

    /// <param name="labels">The emotions that the model in use can give.</param>
    public DiscoveryPayload Build(IReadOnlyList<string> labels, DaemonStatus status)
    {
        var teachableLabels = status.Summary?.Model?.Labels ?? schedule.Labels;
        var components = new Dictionary<string, Entity>();
        foreach (var (key, entity) in _sensors.All(labels).Concat(_controls.Allowed(status, teachableLabels)))
        {
            var uniqueId = $"{_id}_{key}";
            components[key] = entity with
            {
                UniqueId = uniqueId,
                DefaultEntityId = $"{entity.Platform}.{Slug.EntityName(uniqueId)}",
            };
        }

        return new DiscoveryPayload(
            new DeviceInfo([_id], settings.Name ?? $"{ProductName} {device.Id}", ProductName, Product.Version),
            new OriginInfo(ProductName, Product.Version),
            [_sensors.DaemonIsOnline],
            components
        );
    }
}
