using EdgeEmo.Core.Cleaning;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Matching;
using EdgeEmo.Core.Methods.Tangent;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods;

/// <summary>
/// All that the engine needs to recognise a wearer's emotions. Immutable, so one can be swapped in while the engine
/// runs.
/// </summary>
public sealed record EmotionModel
{
    /// <summary>A headset may lack this many of the model's electrodes. They count as bad.</summary>
    private const int MostAbsentElectrodes = 2;
    private const int FewestBaselineSeconds = 15;

    internal EmotionModel(
        IMethod method,
        MethodOptions options,
        Montage montage,
        IReadOnlyList<string> labels,
        IReadOnlyList<Rating?> places,
        IClassifier classifier
    )
    {
        Implementation = method;
        Options = options;
        Montage = montage;
        Labels = labels;
        Places = places;
        Classifier = classifier;
    }

    /// <summary>The name of the method that it was trained with.</summary>
    public string Method => Implementation.Name;

    /// <summary>The choices that it was trained with.</summary>
    public MethodOptions Options { get; }

    /// <summary>
    /// The electrodes that the model reads: those of the calibration, less any that were dead or not chosen.
    /// </summary>
    public Montage Montage { get; }

    /// <summary>
    /// The emotions that it can give, in the order of its scores. Training sorts them alphabetically.
    /// </summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>Each label's place on the rating scales, where it has one.</summary>
    public IReadOnlyList<Rating?> Places { get; }

    /// <summary>The verdict of its training.</summary>
    public Trust Trust { get; internal init; } = Trust.Unverified;

    /// <summary>
    /// Whether its states have a <see cref="EmotionState.Match"/>. A model of release 0.1.0 needs an
    /// <see cref="Upgrade"/> for that.
    /// </summary>
    public bool JudgesMatch => Likeness is not null;

    internal Likeness? Likeness { get; init; }

    /// <summary>
    /// Smoothed scores are raised to this power, so that confidence is as high as the verdict warrants.
    /// </summary>
    internal float Sharpness { get; init; } = 1;

    internal IMethod Implementation { get; }

    /// <summary>What ICA learnt, where it is on.</summary>
    internal ArtefactFilter? Artefacts { get; init; }

    internal IClassifier Classifier { get; init; }

    /// <summary>
    /// Null for <c>threshold</c>, a model for a built-in method that runs without calibration; any other is refused.
    /// </summary>
    public static EmotionModel? Uncalibrated(string method, Montage montage)
    {
        if (MethodCatalog.IsThreshold(method))
        {
            return null;
        }

        if (MethodCatalog.Find(method) is not IPretrained found)
        {
            throw new InputException(
                $"{method} needs a calibration: train a profile with it first, or use {MethodCatalog.Threshold}."
            );
        }

        var options = new MethodOptions(found.Name);
        var classifier = found.DefaultClassifier(montage);
        return new EmotionModel(found, options, montage, found.DefaultLabels, found.DefaultPlaces, classifier)
        {
            Trust = Trust.Uncalibrated,
        };
    }

    /// <summary>Reads what <see cref="Serialize"/> wrote for a built-in method.</summary>
    /// <exception cref="InvalidDataException">The bytes are damaged, or of an unknown version or method.</exception>
    public static EmotionModel Deserialize(byte[] bytes) => ModelFormat.Read(bytes, ownMethod: null);

    /// <summary>Reads what <see cref="Serialize"/> wrote for a method of your own, or for a built-in one.</summary>
    /// <param name="bytes">They name their method, and hold none of its code.</param>
    /// <param name="ownMethod">Reads the classifier, if the bytes name it.</param>
    /// <exception cref="InputException">The method's name is not valid, or is that of a built-in method.</exception>
    /// <exception cref="InvalidDataException">The bytes are damaged, or of an unknown version or method.</exception>
    public static EmotionModel Deserialize(byte[] bytes, IMethod ownMethod)
    {
        OwnMethods.CheckName(ownMethod);
        return ModelFormat.Read(bytes, ownMethod);
    }

    /// <summary>The model as bytes: its method's name, options, electrodes, labels, verdict and classifier.</summary>
    public byte[] Serialize() => ModelFormat.Write(this);

    /// <summary>
    /// The same model, adapted to a headset that was put on again, from about 30 seconds with no labels.
    /// </summary>
    public EmotionModel Recentre(EegClip baseline)
    {
        if (Classifier is not IRecentrable classifier)
        {
            throw new InputException(
                $"{Method} cannot be re-centred: "
                    + $"calibrate again, or train the profile with {MethodOptions.DefaultMethod}."
            );
        }

        var seconds = CreateFeatureStream(baseline.Montage).Read(baseline);
        if (seconds.Length < FewestBaselineSeconds)
        {
            throw new InputException(
                $"The baseline has {seconds.Length} usable seconds, and {FewestBaselineSeconds} are needed: "
                    + "seat the headset, keep still for 30 seconds and try again."
            );
        }

        var recentred = classifier.Recentre([.. seconds.Select(second => second.Values)]);
        return (this with { Classifier = recentred }).WithLikeness(Likeness);
    }

    /// <summary>The match is judged with the electrode gains that the classifier was re-centred to.</summary>
    internal EmotionModel WithLikeness(Likeness? likeness)
    {
        if (likeness is not null && Classifier is TangentClassifier tangent)
        {
            likeness = likeness with { Space = likeness.Space with { Corrections = tangent.Corrections } };
        }

        return this with
        {
            Likeness = likeness,
        };
    }

    /// <summary>Null where the model judges no match, or the clip lacks its electrodes or usable seconds.</summary>
    internal float? DistanceOf(EegClip clip, int fewestSeconds) =>
        Fits(clip.Montage) ? Likeness?.DistanceOf(clip, Montage, fewestSeconds) : null;

    internal FeatureStream CreateFeatureStream(Montage stream)
    {
        if (!Fits(stream))
        {
            var absent = AbsentFrom(stream);
            throw new InputException(
                $"The profile was calibrated with electrodes that this signal lacks ({string.Join(' ', absent)}); "
                    + $"it has {stream}. "
                    + "Use the headset that it was calibrated with, or calibrate again."
            );
        }

        return new FeatureStream(stream, Montage, Implementation.CreateExtractor(Montage, Options), Artefacts);
    }

    private string[] AbsentFrom(Montage stream) => [.. Montage.Names.Where(name => stream.IndexOf(name) < 0)];

    private bool Fits(Montage stream) =>
        AbsentFrom(stream).Length <= Math.Min(MostAbsentElectrodes, SignalJudge.BadChannelsAllowed(Montage.Count));
}
