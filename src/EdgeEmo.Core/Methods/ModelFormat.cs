using EdgeEmo.Core.Cleaning;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods;

/// <summary>The stored form of an <see cref="EmotionModel"/>. The classifier's own bytes come last.</summary>
internal static class ModelFormat
{
    private const int Version = 1;
    private const int LongestList = 256;

    public static byte[] Write(EmotionModel model)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Version);
        writer.Write(model.Method);
        WriteList(writer, model.Options.Electrodes);
        WriteList(writer, model.Options.Bands);
        WriteList(writer, model.Options.Variants);
        writer.Write(model.Options.Ica is { } usesIca ? (usesIca ? 1 : 0) : -1);
        writer.Write(model.Options.Levels ?? -1);
        writer.Write(model.Options.Neighbours ?? -1);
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
        model.Classifier.Write(writer);
        return bytes.ToArray();
    }

    public static EmotionModel Read(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            if (reader.ReadInt32() is not Version and var version)
            {
                throw new InvalidDataException(
                    $"The model has format version {version}, and this release reads version {Version}."
                );
            }

            var model = ReadModel(reader);
            Require(reader.BaseStream.Position == bytes.Length);

            // A classifier that does not fit its features or labels must fail here, not on the engine's thread.
            model
                .Classifier.CreateScorer()
                .Score(model.CreateFeatureStream(model.Montage).Values, 0, new float[model.Labels.Count]);
            return model;
        }
        catch (Exception error)
            when (error
                    is IOException
                        or FormatException
                        or InputException
                        or ArgumentException
                        or IndexOutOfRangeException
                        or OverflowException
            )
        {
            throw new InvalidDataException($"The model cannot be read: {error.Message}", error);
        }
    }

    private static EmotionModel ReadModel(BinaryReader reader)
    {
        var method = MethodCatalog.Find(reader.ReadString());
        var options = new MethodOptions(method.Name)
        {
            Electrodes = ReadList(reader),
            Bands = ReadList(reader),
            Variants = ReadList(reader),
            Ica = ReadNumber(reader) is { } usesIca ? usesIca != 0 : null,
            Levels = ReadNumber(reader),
            Neighbours = ReadNumber(reader),
        };
        var montage = new Montage(ReadList(reader) ?? []);
        string[] labels = [.. (ReadList(reader) ?? []).Select(Names.CheckLabel)];
        Require(
            montage.Count >= Limits.MinElectrodes
                && labels.Length is >= 2 and <= Limits.Labels
                && labels.Distinct().Count() == labels.Length
        );
        var places = labels.Select(_ => ReadPlace(reader)).ToArray();
        var (trust, sharpness) = ((Trust)reader.ReadByte(), reader.ReadSingle());
        Require(Enum.IsDefined(trust) && sharpness is > 0 and <= 16);
        var artefacts = reader.ReadBoolean() ? ArtefactFilter.Read(reader, montage) : null;
        return new EmotionModel(method, options, montage, labels, places, method.ReadClassifier(reader))
        {
            Trust = trust,
            Sharpness = sharpness,
            Artefacts = artefacts,
        };
    }

    private static Rating? ReadPlace(BinaryReader reader)
    {
        var place = new Rating(reader.ReadDouble(), reader.ReadDouble());
        Require(place == default || place.IsOnScale);
        return place == default ? null : place;
    }

    private static int? ReadNumber(BinaryReader reader) => reader.ReadInt32() is >= 0 and var number ? number : null;

    private static void WriteList(BinaryWriter writer, IReadOnlyList<string>? items)
    {
        var distinct = items?.Distinct(StringComparer.OrdinalIgnoreCase).ToArray();
        writer.Write(distinct?.Length ?? -1);
        Array.ForEach(distinct ?? [], writer.Write);
    }

    private static string[]? ReadList(BinaryReader reader)
    {
        var count = ReadNumber(reader);
        Require(count is null or <= LongestList);
        return count is null ? null : [.. Enumerable.Range(0, count.Value).Select(_ => reader.ReadString())];
    }

    private static void Require(bool isSound)
    {
        if (!isSound)
        {
            throw new InvalidDataException("The model is damaged.");
        }
    }
}
