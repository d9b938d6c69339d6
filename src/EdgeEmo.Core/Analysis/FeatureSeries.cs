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

    /// <param name="isRaw">Leaves out the notch, the repair and the judgement, to compare with another implementation.</param>
    public FeatureSeries(IRecording recording, MethodOptions options, bool isRaw)
    {
        var montage = ElectrodeChoice.Chosen(recording.Format.Montage, options);
        var extractor = MethodCatalog.Find(options.Method).CreateExtractor(montage, options);
        (_recording, _features) = (recording, new FeatureStream(recording.Format.Montage, montage, extractor));
        _rawWindow = isRaw ? new EegWindow(montage) : null;
    }

    /// <summary>What a profile's classifier is given: with its electrodes, and after its ICA.</summary>
    public FeatureSeries(IRecording recording, EmotionModel model) =>
        (_recording, _features) = (recording, model.CreateFeatureStream(recording.Format.Montage));

    /// <summary>The values are empty where the signal was unusable or the method needed more seconds.</summary>
    public delegate void SecondHandler(long t, float quality, ReadOnlySpan<float> values);

    public IEnumerable<string> Names =>
        Enumerable.Range(0, _features.Extractor.Count).Select(_features.Extractor.NameOf);

    public IReadOnlyList<string> Notes => _features.Extractor.Notes;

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

        return TensorPrimitives.MaxMagnitude<float>(chosen.Microvolts)
                is > -Lanes.LargestMicrovolts
                    and < Lanes.LargestMicrovolts
            && _features.Extractor.Extract(chosen, _features.Values)
            && float.IsFinite(TensorPrimitives.Sum<float>(_features.Values));
    }
}
