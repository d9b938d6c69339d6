using EdgeEmo.Core.Cleaning;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods;

/// <summary>All that the engine needs to recognise a wearer's emotions. Immutable, so one can be swapped in while the engine runs.</summary>
public sealed record EmotionModel
{
    /// <summary>A headset may lack this many of the model's electrodes. They count as bad.</summary>
    private const int MostAbsentElectrodes = 2;

    internal EmotionModel(
        IMethod method,
        MethodOptions options,
        Montage montage,
        IReadOnlyList<string> labels,
        IReadOnlyList<Rating?> places,
        IClassifier classifier
    ) =>
        (Implementation, Options, Montage, Labels, Places, Classifier) = (
            method,
            options,
            montage,
            labels,
            places,
            classifier
        );

    public string Method => Implementation.Name;

    public MethodOptions Options { get; }

    /// <summary>The electrodes that the model reads: those of the calibration, less any that were dead or not chosen.</summary>
    public Montage Montage { get; }

    public IReadOnlyList<string> Labels { get; }

    /// <summary>Each label's place on the rating scales, where it has one.</summary>
    public IReadOnlyList<Rating?> Places { get; }

    public Trust Trust { get; internal init; } = Trust.Unverified;

    /// <summary>Smoothed scores are raised to this power, so that confidence is as high as the verdict warrants.</summary>
    internal float Sharpness { get; init; } = 1;

    internal IMethod Implementation { get; }

    /// <summary>What ICA learnt, where it is on.</summary>
    internal ArtefactFilter? Artefacts { get; init; }

    internal IClassifier Classifier { get; init; }

    /// <summary>Null for <c>threshold</c>, a model for a method that runs without calibration; any other is refused.</summary>
    public static EmotionModel? Uncalibrated(string method, Montage montage)
    {
        if (MethodCatalog.IsThreshold(method))
        {
            return null;
        }

        return MethodCatalog.Find(method) is IPretrained found
            ? new EmotionModel(
                found,
                new MethodOptions(found.Name),
                montage,
                found.DefaultLabels,
                found.DefaultPlaces,
                found.DefaultClassifier(montage)
            )
            {
                Trust = Trust.Uncalibrated,
            }
            : throw new InputException(
                $"{method} needs a calibration: train a profile with it first, or use {MethodCatalog.Threshold}."
            );
    }

    /// <summary>Throws <see cref="InvalidDataException"/> for bytes that are damaged or of an unknown version.</summary>
    public static EmotionModel Deserialize(byte[] bytes) => ModelFormat.Read(bytes);

    public byte[] Serialize() => ModelFormat.Write(this);

    /// <summary>The same model, adapted to a headset that was put on again, from about 30 seconds with no labels.</summary>
    public EmotionModel Recentre(EegClip baseline)
    {
        const int FewestSeconds = 15;
        if (Classifier is not IRecentrable classifier)
        {
            throw new InputException(
                $"{Method} cannot be re-centred: calibrate again, or train the profile with {MethodOptions.DefaultMethod}."
            );
        }

        var seconds = CreateFeatureStream(baseline.Montage).Read(baseline);
        return seconds.Length >= FewestSeconds
            ? this with
            {
                Classifier = classifier.Recentre([.. seconds.Select(second => second.Values)]),
            }
            : throw new InputException(
                $"The baseline has {seconds.Length} usable seconds, and {FewestSeconds} are needed: seat the headset, keep still for 30 seconds and try again."
            );
    }

    internal FeatureStream CreateFeatureStream(Montage stream)
    {
        var absent = Montage.Names.Where(name => stream.IndexOf(name) < 0).ToArray();
        if (absent.Length > Math.Min(MostAbsentElectrodes, SignalJudge.BadChannelsAllowed(Montage.Count)))
        {
            throw new InputException(
                $"The profile was calibrated with electrodes that this signal lacks ({string.Join(' ', absent)}); it has {stream}. "
                    + "Use the headset that it was calibrated with, or calibrate again."
            );
        }

        return new FeatureStream(stream, Montage, Implementation.CreateExtractor(Montage, Options), Artefacts);
    }
}
