using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Daemon.Settings;

/// <summary>settings.json in the state folder. It may hold a password, so only its owner can read it.</summary>
internal sealed class SettingsFile(string stateDir)
{
    public const int MaxValues = 200;

    private const int MaxBytes = 256 * 1024;
    private const string ValuesKey = "set";
    private const string PasswordBrokerKey = "password_is_for";

    public string Path { get; } = System.IO.Path.Combine(stateDir, "settings.json");

    /// <summary>Never throws. A file that cannot be read gives no settings, and the reason.</summary>
    public (StoredSettings Stored, string? Damage) Read()
    {
        try
        {
            return Disk.Instance.SizeOf(Path) switch
            {
                null => (StoredSettings.None, null),
                0 => Damaged("It is empty."),
                _ => (Parse(TextFile.ReadAll(Path, MaxBytes)), null),
            };
        }
        catch (Exception malformed)
            when (malformed is JsonException or InvalidOperationException or KeyNotFoundException)
        {
            // The parser's own message may quote the password.
            return Damaged("It is damaged.");
        }
        catch (Exception unreadable) when (unreadable is InputException || Disk.IsFailure(unreadable))
        {
            return Damaged(unreadable.Message);
        }
    }

    /// <param name="keepsOld">Keeps the present file beside it, for one that could not be read.</param>
    public void Write(StoredSettings stored, bool keepsOld)
    {
        var json = Serialize(stored);
        if (stored.Values.Count > MaxValues || json.Length > MaxBytes)
        {
            throw new InputException(
                $"That is too much to store: the limits are {MaxValues} settings and {MaxBytes} bytes. Reset some."
            );
        }

        try
        {
            if (keepsOld && File.Exists(Path))
            {
                Disk.Instance.Move(Path, Path + ".damaged");
            }

            PrivateFile.Replace(Path, json);
        }
        catch (Exception unwritable) when (Disk.IsFailure(unwritable))
        {
            throw new InputException($"The settings cannot be stored, so nothing was changed: {unwritable.Message}");
        }
    }

    private static StoredSettings Parse(string text)
    {
        var root = JsonElement.Parse(text, new JsonDocumentOptions { MaxDepth = Limits.RequestDepth });
        StoredValue[] values =
        [
            .. root.GetProperty(ValuesKey)
                .EnumerateObject()
                .Select(entry => new StoredValue(SettingKeys.Spelling(entry.Name), entry.Value))
                .DistinctBy(value => value.Key),
        ];
        var broker = root.TryGetProperty(PasswordBrokerKey, out var address) ? address.GetString() : null;
        return values.Length <= MaxValues
            ? new StoredSettings(values, broker)
            : throw new InputException($"It has more than {MaxValues} settings.");
    }

    private static byte[] Serialize(StoredSettings stored)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(buffer, Wire.WriterOptions with { Indented = true });
        writer.WriteStartObject();
        writer.WriteStartObject(ValuesKey);
        foreach (var value in stored.Values)
        {
            writer.WritePropertyName(value.Key);
            writer.WriteRawValue(JsonMarshal.GetRawUtf8Value(value.Json));
        }

        writer.WriteEndObject();
        if (stored.Find(SettingKeys.Password) is not null)
        {
            writer.WriteString(PasswordBrokerKey, stored.PasswordBroker);
        }

        writer.WriteEndObject();
        writer.Flush();
        return [.. buffer.WrittenSpan, (byte)'\n'];
    }

    private (StoredSettings, string) Damaged(string cause) =>
        (StoredSettings.None, $"The page's settings in {Path} are not in use. {cause}");
}
