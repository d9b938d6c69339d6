using System.Numerics.Tensors;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Analysis;

/// <summary>A method's features for each second of a recording, in constant memory.</summary>
public sealed class FeatureSeries
{
    private readonly IRecording _recording;
    private readonly FeatureStream _features;
    private readonly EegWindow? _rawWindow;

    /// <summary>The features of the method, electrodes and bands that the options choose, without ICA.</summary>
    /// <param name="recording">Read once, by <see cref="Read"/>. The caller disposes of it.</param>
    /// <param name="options">The method and the choices for it.</param>
    /// <param name="isRaw">
    /// Leaves out the notch, the repair and the judgement, to compare with another implementation.
    /// </param>
    public FeatureSeries(IRecording recording, MethodOptions options, bool isRaw)
    {
        var montage = ElectrodeChoice.Chosen(recording.Format.Montage, options);
        var extractor = options.FindMethod().CreateExtractor(montage, options);
        _recording = recording;
        _features = new FeatureStream(recording.Format.Montage, montage, extractor);
        _rawWindow = isRaw ? new EegWindow(montage) : null;
    }

    /// <summary>What a profile's classifier is given: with its electrodes, and after its ICA.</summary>
    public FeatureSeries(IRecording recording, EmotionModel model)
    {
        _recording = recording;
        _features = model.CreateFeatureStream(recording.Format.Montage);
    }

    /// <summary>Takes one second's features.</summary>
    /// <param name="t">The second's end, in seconds of EEG from 1.</param>
    /// <param name="quality">From 0 to 1, as in a state.</param>
    /// <param name="values">
    /// One for each of the <see cref="Names"/>, valid during the call. Empty where the signal was unusable or the
    /// method needed more seconds.
    /// </param>
    public delegate void SecondHandler(long t, float quality, ReadOnlySpan<float> values);

    /// <summary>A column heading for each feature, such as <c>O1_alpha_power</c>.</summary>
    public IEnumerable<string> Names =>
        Enumerable.Range(0, _features.Extractor.Count).Select(_features.Extractor.NameOf);

    /// <summary>What the user should know, such as which electrode stands in for an absent one.</summary>
    public IReadOnlyList<string> Notes => _features.Extractor.Notes;

    /// <summary>Reads the recording to its end, and calls the handler for each second on this thread.</summary>
    public void Read(SecondHandler handle)
    {
        var judge = new SignalJudge(_recording.Format.Montage);
        Resampler resampler = null!;
        resampler = new Resampler(_recording.Format, raw =>
        {
            judge.Judge(raw);
            var isReady = _rawWindow is null
                ? _features.Update(judge) == SignalGrade.Usable && _features.IsReady
                : ExtractRaw(raw, _rawWindow);
            handle(resampler.Seconds, judge.Quality, isReady ? _features.Values : []);
        });
        resampler.Play(_recording);
    }

    private bool ExtractRaw(EegWindow raw, EegWindow chosen)
    {
        foreach (var (channel, source) in chosen.Montage.Names.Select(raw.Montage.IndexOf).Index())
        {
            for (var sample = 0; sample < EegWindow.RateHz; sample++)
            {
                chosen.Sample(sample)[channel] = raw.Sample(sample)[source];
            }
        }

        var isReceived = Math.Abs(TensorPrimitives.MaxMagnitude<float>(chosen.Microvolts)) < Lanes.LargestMicrovolts;
        if (!isReceived || !_features.Extractor.Extract(chosen, _features.Values))
        {
            return false;
        }

        return float.IsFinite(TensorPrimitives.Sum<float>(_features.Values));
    }
}
