using EdgeEmo.Core.Cleaning;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Matching;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods;

/// <summary>The stored form of an <see cref="EmotionModel"/>. The classifier's own bytes come last.</summary>
internal static class ModelFormat
{
    public const float GreatestSharpness = 16;

    private const int FirstVersion = 1;

    /// <summary>Has a <see cref="Likeness"/> before the classifier.</summary>
    private const int MatchingVersion = 2;

    private const int LongestList = 256;

    /// <summary>Stands for a number, or the length of a list, that is null.</summary>
    private const int Absent = -1;

    public static bool IsStorableSharpness(float sharpness) => sharpness is > 0 and <= GreatestSharpness;

    public static byte[] Write(EmotionModel model)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(model.Likeness is null ? FirstVersion : MatchingVersion);
        writer.Write(model.Method);
        WriteList(writer, model.Options.Electrodes);
        WriteList(writer, model.Options.Bands);
        WriteList(writer, model.Options.Variants);
        writer.Write(model.Options.Ica is { } usesIca ? Convert.ToInt32(usesIca) : Absent);
        writer.Write(model.Options.Levels ?? Absent);
        writer.Write(model.Options.Neighbours ?? Absent);
        WriteList(writer, model.Montage.Names);
        WriteList(writer, model.Labels);
        foreach (var place in model.Places)
        {
            writer.Write(place?.Valence ?? 0);
            writer.Write(place?.Arousal ?? 0);
        }

        writer.Write((byte)model.Trust);
        writer.Write(model.Sharpness);
        writer.Write(model.Artefacts is not null);
        model.Artefacts?.Write(writer);
        model.Likeness?.Write(writer);
        model.Classifier.Write(writer);
        return bytes.ToArray();
    }

    public static EmotionModel Read(byte[] bytes, IMethod? ownMethod)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            var version = reader.ReadInt32();
            if (version is not (FirstVersion or MatchingVersion))
            {
                throw new InvalidDataException(
                    $"The model has format version {version}, and this release reads up to version {MatchingVersion}."
                );
            }

            var model = ReadModel(reader, version, ownMethod);
            var unread = bytes.Length - reader.BaseStream.Position;
            if (unread > 0 && model.Implementation == ownMethod)
            {
                throw new InvalidDataException(
                    $"{model.Method} left {unread} bytes of its classifier unread: "
                        + "the model is damaged, or ReadClassifier does not read all that Write wrote."
                );
            }

            Require(unread == 0);

            // A classifier that does not fit its features or labels must fail here, not on the engine's thread.
            var features = model.CreateFeatureStream(model.Montage).Values;
            model.Classifier.CreateScorer().Score(features, 0, new float[model.Labels.Count]);
            return model;
        }
        catch (Exception error) when (ComesFromDamage(error))
        {
            throw new InvalidDataException($"The model cannot be read: {error.Message}", error);
        }
    }

    private static bool ComesFromDamage(Exception error) =>
        error
            is IOException
                or FormatException
                or InputException
                or ArgumentException
                or IndexOutOfRangeException
                or OverflowException;

    private static IMethod FindMethod(string name, IMethod? ownMethod)
    {
        if (ownMethod is null)
        {
            return MethodCatalog.Find(name);
        }

        var method = MethodCatalog.HasName(ownMethod, name) ? ownMethod : MethodCatalog.TryFind(name);
        if (method is null)
        {
            throw new InvalidDataException(
                $"The model was trained with {Names.Quote(name)}, and the method given is "
                    + $"{Names.Quote(ownMethod.Name)}: pass the method that it was trained with."
            );
        }

        return method;
    }

    private static EmotionModel ReadModel(BinaryReader reader, int version, IMethod? ownMethod)
    {
        var method = FindMethod(reader.ReadString(), ownMethod);
        var options = new MethodOptions(method.Name)
        {
            OwnMethod = method == ownMethod ? ownMethod : null,
            Electrodes = ReadList(reader),
            Bands = ReadList(reader),
            Variants = ReadList(reader),
            Ica = ReadNumber(reader) is { } usesIca ? usesIca != 0 : null,
            Levels = ReadNumber(reader),
            Neighbours = ReadNumber(reader),
        };
        var montage = new Montage(ReadList(reader) ?? []);
        var labels = Respelt(ReadList(reader) ?? []);
        Require(montage.Count >= Limits.MinElectrodes);
        Require(labels.Length is >= 2 and <= Limits.Labels && labels.Distinct().Count() == labels.Length);
        var places = reader.ReadEach(labels.Length, ReadPlace);
        var trust = (Trust)reader.ReadByte();
        var sharpness = reader.ReadSingle();
        Require(Enum.IsDefined(trust) && IsStorableSharpness(sharpness));
        var artefacts = reader.ReadBoolean() ? ArtefactFilter.Read(reader, montage) : null;
        var likeness = version == MatchingVersion ? Likeness.Read(reader, montage.Count) : null;
        return new EmotionModel(method, options, montage, labels, places, method.ReadClassifier(reader))
        {
            Trust = trust,
            Sharpness = sharpness,
            Artefacts = artefacts,
            Likeness = likeness,
        };
    }

    // Two spellings of one label that were trained as two classes stay apart until the next training.
    private static string[] Respelt(string[] stored)
    {
        var labels = Array.ConvertAll(stored, Names.CheckLabel);
        return [.. labels.Select((label, index) => labels.Count(label.Equals) > 1 ? stored[index] : label)];
    }

    private static Rating? ReadPlace(BinaryReader reader)
    {
        var place = new Rating(reader.ReadDouble(), reader.ReadDouble());
        Require(place == default || place.IsOnScale);
        return place == default ? null : place;
    }

    private static int? ReadNumber(BinaryReader reader)
    {
        var number = reader.ReadInt32();
        return number >= 0 ? number : null;
    }

    private static void WriteList(BinaryWriter writer, IReadOnlyList<string>? items)
    {
        var distinct = items?.Distinct(StringComparer.OrdinalIgnoreCase).ToArray();
        writer.Write(distinct?.Length ?? Absent);
        foreach (var item in distinct ?? [])
        {
            writer.Write(item);
        }
    }

    private static string[]? ReadList(BinaryReader reader)
    {
        var count = ReadNumber(reader);
        Require(count is null or <= LongestList);
        return count is null ? null : reader.ReadEach(count.Value, source => source.ReadString());
    }

    private static void Require(bool isSound)
    {
        if (!isSound)
        {
            throw new InvalidDataException("The model is damaged.");
        }
    }
}
