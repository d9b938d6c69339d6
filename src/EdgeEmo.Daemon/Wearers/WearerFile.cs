using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Daemon.Wearers;

/// <param name="Subject">The configuration's <c>recording.subject</c>.</param>
internal sealed record WearerSettings(string? Subject)
{
    public static WearerSettings Read(ConfigTable config) =>
        new(config.Table("recording").Parsed("subject", name => Names.Check(name, "The subject")));
}

/// <summary>Keeps the wearer over a restart. A disk that fails shows in <c>health</c>, and stops nothing.</summary>
internal sealed class WearerFile(
    DeviceSettings device,
    WearerSettings settings,
    ProfileStore profiles,
    HealthTracker health
)
{
    private const string Part = "wearer";

    private readonly string _path = Path.Combine(device.StateDir, "wearer.json");

    public Wearer Load()
    {
        try
        {
            var stored = Read() ?? new StoredWearer(Wearer.Unnamed, ConfiguredSubject: null);
            var wearer = WithEdits(stored);
            if (stored.ConfiguredSubject != settings.Subject)
            {
                Save(wearer);
            }

            return wearer;
        }
        catch (Exception unreadable) when (unreadable is JsonException or InputException || Disk.IsFailure(unreadable))
        {
            health.Report(
                Part,
                $"{_path} cannot be read, so the wearer is a guest until a wearer request names them. "
                    + unreadable.Message
            );
            return Wearer.Guest;
        }
    }

    public void Save(Wearer wearer)
    {
        try
        {
            profiles.ActiveName = wearer.Profile;
            var stored = new StoredWearer(wearer, settings.Subject);
            Disk.Instance.ReplaceText(_path, JsonSerializer.Serialize(stored, WearerJson.Default.StoredWearer) + "\n");
            health.Clear(Part);
        }
        catch (Exception unwritable) when (Disk.IsFailure(unwritable))
        {
            health.Report(Part, $"A restart will forget who the wearer is: {unwritable.Message}");
        }
    }

    /// <summary>The file <c>active</c> and the configuration count as requests where they have changed since.</summary>
    private Wearer WithEdits(StoredWearer stored)
    {
        var wearer = stored.Wearer;
        if (profiles.ActiveName is { } active && active != wearer.Profile)
        {
            wearer = wearer.WithProfile(active);
        }

        return stored.ConfiguredSubject == settings.Subject ? wearer : wearer.WithSubject(settings.Subject);
    }

    private StoredWearer? Read()
    {
        if (Disk.Instance.SizeOf(_path) is null)
        {
            return null;
        }

        using var file = Disk.Instance.OpenRead(_path);
        var stored = JsonSerializer.Deserialize(file, WearerJson.Default.StoredWearer)
            ?? throw new JsonException("It holds no wearer.");
        foreach (
            var name in new[] { stored.Wearer.Name, stored.Wearer.Profile, stored.Wearer.Subject }.OfType<string>()
        )
        {
            Names.Check(name, "The wearer");
        }

        return stored;
    }
}

/// <param name="ConfiguredSubject">What <c>recording.subject</c> was when this was stored.</param>
internal sealed record StoredWearer(Wearer Wearer, string? ConfiguredSubject);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(StoredWearer))]
internal sealed partial class WearerJson : JsonSerializerContext;
