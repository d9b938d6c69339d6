using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Tests.Evaluation;

namespace EdgeEmo.Core.Tests.Methods.Published;

/// <summary>Real and made-up EEG, and the plain way from it to a method's answers, with no engine in between.</summary>
internal static class Eeg
{
    private static readonly int[] RhythmsHz = [6, 11, 22];

    public static EegClip Read(string relativePath) => RealEeg.Whole(Prerequisite.Data(relativePath));

    public static IReadOnlyList<Trial> Sam40(params string[] subjects) =>
        [.. RealEeg.Trials("sam40").Where(trial => subjects.Contains(trial.Subject))];

    /// <summary>Noise with a rhythm whose frequency tells the class.</summary>
    public static EegClip Rhythm(Montage montage, int @class, int seconds, int seed)
    {
        var random = new Random(seed);
        var microvolts = new float[seconds * EegWindow.RateHz * montage.Count];
        for (var i = 0; i < microvolts.Length; i++)
        {
            var (sample, channel) = Math.DivRem(i, montage.Count);
            var wave = Math.Sin((Math.Tau * RhythmsHz[@class] * sample / EegWindow.RateHz) + (2.4 * channel));
            microvolts[i] = (float)(4200 + (10 * wave) + (20 * random.NextDouble()));
        }

        return new EegClip(montage, microvolts);
    }

    public static IEnumerable<EegWindow> Windows(this EegClip clip)
    {
        var window = new EegWindow(clip.Montage);
        for (var second = 0; second < clip.Seconds; second++)
        {
            for (var i = 0; i < EegWindow.RateHz; i++)
            {
                clip.Microvolts.AsSpan(((second * EegWindow.RateHz) + i) * clip.Montage.Count, clip.Montage.Count)
                    .CopyTo(window.Sample(i));
            }

            yield return window;
        }
    }

    public static float[][] Features(this IMethod method, EegClip clip, MethodOptions? options = null)
    {
        return method.CreateExtractor(clip.Montage, options ?? new MethodOptions(method.Name)).Features(clip.Windows());
    }

    /// <summary>The features of each window that gives any.</summary>
    public static float[][] Features(this IFeatureExtractor extractor, IEnumerable<EegWindow> windows)
    {
        var features = new float[extractor.Count];
        var seconds = new List<float[]>();
        foreach (var window in windows)
        {
            if (extractor.Extract(window, features))
            {
                seconds.Add([.. features]);
            }
        }

        return [.. seconds];
    }

    public static int[] Decide(this IClassifier classifier, IEnumerable<float[]> seconds, int classCount)
    {
        var scorer = classifier.CreateScorer();
        var scores = new float[classCount];
        var answers = new List<int>();
        foreach (var features in seconds)
        {
            scorer.Score(features, 0, scores);
            Assert.Equal(1, scores.Sum(), 1e-4);
            answers.Add(Array.IndexOf(scores, scores.Max()));
        }

        return [.. answers];
    }

    public static byte[] Bytes(this IClassifier classifier)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        classifier.Write(writer);
        return bytes.ToArray();
    }

    public static IClassifier ReadClassifier(this IMethod method, byte[] bytes) =>
        method.ReadClassifier(new BinaryReader(new MemoryStream(bytes)));

    public static Montage MontageOf(string names) => new(names.Split(' '));
}
