using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Methods.Tangent;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Tests.Methods.Tangent;

/// <summary>Noise on a headset's offset, and a rhythm whose pitch and spread over the head tell the label.</summary>
internal sealed class Wearer(Montage montage, int seed)
{
    private readonly Random _random = new(seed);

    public Func<int, float> Gain { get; set; } = _ => 1;

    public IEnumerable<EegWindow> Seconds(int label)
    {
        while (true)
        {
            var window = new EegWindow(montage);
            for (var sample = 0; sample < EegWindow.RateHz; sample++)
            {
                var rhythm = 2 * MathF.Sin(MathF.Tau * (5 + (2 * (label % 4))) * sample / EegWindow.RateHz);
                var shared = Noise();
                for (var channel = 0; channel < montage.Count; channel++)
                {
                    window.Sample(sample)[channel] =
                        4200 + (Gain(channel) * (shared + Noise() + (rhythm * MathF.Cos((label + 1) * channel))));
                }
            }

            yield return window;
        }
    }

    public float[][] Features(int label, int seconds)
    {
        var extractor = new CovarianceExtractor(montage, SubBands.Default);
        var features = new float[extractor.Count];
        return
        [
            .. Seconds(label)
                .Where(window => extractor.Extract(window, features))
                .Select(_ => features.ToArray())
                .Take(seconds),
        ];
    }

    public TrainingSet Calibration(int labels = 4, int rounds = 2, int seconds = 20) =>
        new(
            montage,
            [.. Enumerable.Repeat<EdgeEmo.Core.Emotions.Rating?>(null, labels)],
            [
                .. from round in Enumerable.Range(0, rounds)
                from label in Enumerable.Range(0, labels)
                select new TrialFeatures(Features(label, seconds), label, round),
            ]
        );

    private float Noise() => 20 * (_random.NextSingle() - 0.5f);
}
