using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Sample;

/// <summary>A small method: the alpha power of the whole head, and the class whose mean lies nearest.</summary>
internal sealed class AlphaMethod : IMethod
{
    public string Name => "alpha-level";

    public bool UsesIcaByDefault => false;

    public IFeatureExtractor CreateExtractor(Montage montage, MethodOptions options) => new AlphaPower(montage);

    public IClassifier Fit(TrainingSet data, MethodOptions options, CancellationToken stop)
    {
        var means = new float[data.ClassCount];
        for (var label = 0; label < means.Length; label++)
        {
            var seconds = data.Trials.Where(trial => trial.Class == label).SelectMany(trial => trial.Seconds).ToList();

            // While a part is held out, a class may have no trials. It then lies infinitely far away.
            means[label] = seconds.Count > 0 ? seconds.Average(features => features[0]) : float.PositiveInfinity;
        }

        return new NearestMean(means);
    }

    public IClassifier ReadClassifier(BinaryReader reader) => NearestMean.Read(reader);
}

/// <summary>One feature a second: the logarithm of the mean power from 8 to 13 Hz.</summary>
internal sealed class AlphaPower(Montage montage) : IFeatureExtractor
{
    private readonly BandPass _filter = new(Band.Alpha, montage);
    private readonly EegWindow _alpha = new(montage);

    public int Count => 1;

    public IReadOnlyList<string> Notes => [];

    public string NameOf(int feature) => "log_alpha_power";

    public void Reset() => _filter.Reset();

    public bool Extract(EegWindow window, Span<float> features)
    {
        _filter.Filter(window, _alpha);
        var sum = 0f;
        for (var sample = 0; sample < EegWindow.RateHz; sample++)
        {
            foreach (var microvolts in _alpha.Sample(sample))
            {
                sum += microvolts * microvolts;
            }
        }

        features[0] = MathF.Log(sum / (EegWindow.RateHz * montage.Count));
        return true;
    }
}

/// <summary>Gives the whole score to the nearest class. It needs no scratch space, so it is its own scorer.</summary>
internal sealed class NearestMean(float[] means) : IClassifier, IScorer
{
    public static NearestMean Read(BinaryReader reader)
    {
        var means = new float[reader.ReadByte()];
        for (var label = 0; label < means.Length; label++)
        {
            means[label] = reader.ReadSingle();
        }

        return new NearestMean(means);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write((byte)means.Length);
        foreach (var mean in means)
        {
            writer.Write(mean);
        }
    }

    public IScorer CreateScorer() => this;

    public void Score(ReadOnlySpan<float> features, ulong badChannels, Span<float> scores)
    {
        var nearest = 0;
        for (var label = 1; label < scores.Length; label++)
        {
            if (Math.Abs(features[0] - means[label]) < Math.Abs(features[0] - means[nearest]))
            {
                nearest = label;
            }
        }

        scores.Clear();
        scores[nearest] = 1;
    }
}
