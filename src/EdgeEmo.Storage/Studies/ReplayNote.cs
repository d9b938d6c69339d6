using System.Buffers.Text;
using System.Globalization;
using System.IO.Hashing;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Storage.Recordings.Writing;

namespace EdgeEmo.Storage.Studies;

/// <summary>
/// An annotation that says how the engine stood at a sample, so that a replay can give the states that were published.
/// </summary>
/// <param name="T">The last second before the note.</param>
/// <param name="ModelId">Names the model's file beside the recording.</param>
/// <param name="Memory">From <see cref="EmotionEngine.SaveWholeMemory"/>. It begins with a version of its own.</param>
internal sealed record ReplayNote(
    long T,
    string ModelId,
    bool IsCalibrating,
    EngineOptions Options,
    byte[] Memory,
    string? Profile
)
{
    public const string ModelExtension = ".model";

    private const string Version = $"{EdfAnnotations.NotePrefix}1";
    private const string MethodsOwn = "own";
    private const int ModelIdDigits = 16;

    public static string IdOf(byte[]? model) =>
        model is null ? MethodCatalog.Threshold : $"{XxHash64.HashToUInt64(model):x16}";

    /// <summary>Null for any other annotation, for a later version and for a damaged note.</summary>
    public static ReplayNote? Parse(string text)
    {
        if (!text.StartsWith($"{Version} ", StringComparison.Ordinal))
        {
            return null;
        }

        var fields = text.Split(' ')
            .Select(field => field.Split('=', 2))
            .Where(pair => pair.Length == 2)
            .DistinctBy(pair => pair[0])
            .ToDictionary(pair => pair[0], pair => pair[1]);
        double? Number(string key, double lowest, double highest) =>
            double.TryParse(fields.GetValueOrDefault(key), CultureInfo.InvariantCulture, out var value)
            && value >= lowest
            && value <= highest
                ? value
                : null;

        var halfLife = Number("half_life_s", 0, 1e6);
        var hasHalfLife = halfLife is not null || fields.GetValueOrDefault("half_life_s") == MethodsOwn;
        if (
            !hasHalfLife
            || Number("t", 0, 1e12) is not { } t
            || Number("steady_s", 0, 1e6) is not { } steady
            || Number("baseline_s", 1, 1e9) is not { } baseline
        )
        {
            return null;
        }

        if (!fields.TryGetValue("memory", out var memory) || !Base64Url.IsValid(memory))
        {
            return null;
        }

        if (!fields.TryGetValue("model", out var model) || !IsModelId(model))
        {
            return null;
        }

        var options = new EngineOptions
        {
            HalfLifeSeconds = halfLife,
            SteadySeconds = (int)steady,
            BaselineSeconds = baseline,
        };
        var isCalibrating = Number("calibrating", 1, 1) is not null;
        var profile = fields.GetValueOrDefault("profile");
        return new ReplayNote((long)t, model, isCalibrating, options, Base64Url.DecodeFromChars(memory), profile);
    }

    // The profile comes last: it is the one part that may be cut short to fit a record.
    public override string ToString()
    {
        var halfLife = Options.HalfLifeSeconds?.ToString(CultureInfo.InvariantCulture) ?? MethodsOwn;
        var profile = Profile is null ? "" : $" profile={Profile}";
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{Version} t={T} model={ModelId} calibrating={(IsCalibrating ? 1 : 0)} "
                + $"half_life_s={halfLife} steady_s={Options.SteadySeconds} baseline_s={Options.BaselineSeconds} "
                + $"memory={Base64Url.EncodeToString(Memory)}{profile}"
        );
    }

    private static bool IsModelId(string text) =>
        text == MethodCatalog.Threshold || (text.Length == ModelIdDigits && text.All(char.IsAsciiHexDigitLower));
}
