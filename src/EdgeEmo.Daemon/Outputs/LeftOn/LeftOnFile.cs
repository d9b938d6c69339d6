using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Daemon.Outputs.LeftOn;

/// <summary>
/// A note in the state folder of what a crash would leave on. A failing disk stops no output, so this never throws.
/// </summary>
/// <param name="report">Gets a sentence for each failure, and null after each write that worked.</param>
internal sealed class LeftOnFile<TNote>(string path, JsonTypeInfo<TNote> type, Action<string?> report)
    where TNote : class
{
    private const int MaxBytes = 4 * 1024 * 1024;

    /// <summary>Null when nothing was left on.</summary>
    public TNote? Read()
    {
        try
        {
            if (Disk.Instance.SizeOf(path) is not { } bytes)
            {
                return null;
            }

            return bytes <= MaxBytes
                ? JsonSerializer.Deserialize(File.ReadAllBytes(path), type)
                : throw new IOException("It is too large.");
        }
        catch (Exception unreadable) when (unreadable is JsonException || Disk.IsFailure(unreadable))
        {
            report($"{path} cannot be read, so what the last run left on stays on: {unreadable.Message}");
            return null;
        }
    }

    /// <summary>Null removes the file. False when the disk refuses.</summary>
    public bool TryWrite(TNote? note)
    {
        try
        {
            if (note is null)
            {
                Disk.Instance.Delete(path);
            }
            else
            {
                Disk.Instance.CreateFolder(Path.GetDirectoryName(path)!);
                Disk.Instance.Replace(path, file => JsonSerializer.Serialize(file, note, type));
            }

            report(null);
            return true;
        }
        catch (Exception unwritable) when (Disk.IsFailure(unwritable))
        {
            report($"After a crash, the next start will not know what to switch off: {unwritable.Message}");
            return false;
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(OffMessage[]))]
[JsonSerializable(typeof(WiredNote))]
internal sealed partial class LeftOnJson : JsonSerializerContext;
