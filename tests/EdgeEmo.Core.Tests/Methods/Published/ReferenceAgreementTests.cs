using System.Text.Json;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Methods.Published;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Tests.Methods.Published;

public sealed class ReferenceAgreementTests(ITestOutputHelper output)
{
    [Fact]
    public async Task EveryFeatureAgreesWithTheReferenceOnRawAndOnFilteredEeg()
    {
        string[] recordings = ["data/dasps/S01.edf", "data/sam40/S01-r1.edf"];
        var answers = await Oracle.AskAsync<Dictionary<string, double[]>[]>([
            "features",
            Prerequisite.Data("reference"),
            .. recordings.Select(Prerequisite.Data),
        ]);

        foreach (var (recording, expected) in recordings.Zip(answers))
        {
            var whole = Eeg.Read(recording);
            Assert.Equal(Montage.Epoc, whole.Montage);
            var clip = whole with { Microvolts = whole.Microvolts[..(9 * EegWindow.RateHz * whole.Montage.Count)] };
            float[] Last(IMethod method, params string[] variants) =>
                method.Features(clip, new() { Variants = variants })[^1];
            var extras = new FftKnnMethod().Features(
                clip,
                new() { Bands = ["theta"], Variants = ["minimum", "maximum", "energy"] }
            )[^1];
            var dimensions = new FractalMethod().Features(clip);

            AssertClose("fft", expected["fft"], Last(new FftKnnMethod()));
            AssertClose(
                "fft-extras",
                expected["fft-extras"],
                [.. extras.Chunk(6).SelectMany(statistics => statistics[3..])]
            );
            AssertClose("alree", expected["alree"], Last(new WaveletKnnMethod()));
            AssertClose("lree", [.. expected["alree"].Select(value => -value)], Last(new WaveletLdaMethod(), "lree"));
            AssertClose(
                "ree",
                [.. expected["alree"].Select(value => Math.Pow(10, -value))],
                Last(new WaveletKnnMethod(), "ree")
            );
            AssertClose("power", expected["power"], Last(new WaveletSvmMethod()));
            AssertClose(
                "t7-t8",
                [.. expected["power"][20..25], .. expected["power"][45..50]],
                Last(new WaveletSvmMethod(), "t7-t8")
            );
            AssertClose("hjorth", expected["hjorth"], Last(new HjorthSvmMethod()));
            AssertClose("higuchi-first", expected["higuchi-first"], dimensions[0]);
            AssertClose(
                "higuchi-sliding",
                expected["higuchi-sliding"],
                [dimensions[1][0], dimensions[1][10], dimensions[1][13]]
            );
        }
    }

    [Fact]
    public async Task DecisionsAgreeWithScikitLearn()
    {
        IMethod[] methods =
        [
            new FftKnnMethod(),
            new WaveletKnnMethod(),
            new WaveletLdaMethod(),
            new WaveletSvmMethod(),
            new HjorthSvmMethod(),
        ];
        var people = Eeg.Sam40("S01", "S03", "S05", "S07", "S09").GroupBy(trial => trial.Subject).ToList();
        var cases = methods.SelectMany(method => people.Select(person => Case.Of(method, [.. person]))).ToList();
        using var folder = new TempFolder();

        var theirs = await Oracle.AskAsync<int[][]>(
            "decisions",
            folder.Write("cases.json", JsonSerializer.Serialize(cases))
        );

        foreach (var method in cases.Zip(theirs).GroupBy(pair => pair.First.Method))
        {
            var agreement = method
                .SelectMany(pair => pair.First.Ours.Zip(pair.Second))
                .Average(both => both.First == both.Second ? 1 : 0);
            output.WriteLine($"{method.Key}: {agreement:P1}");
            Assert.True(agreement >= 0.995, $"{method.Key} agrees on {agreement:P1}");
        }
    }

    private void AssertClose(string name, double[] expected, float[] actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        var worst = expected.Zip(actual, (theirs, ours) => Math.Abs((ours / theirs) - 1)).Max();
        output.WriteLine($"{name}: {worst:0.0e0}");
        Assert.True(worst < 5e-4, $"{name} differs by {worst}");
    }

    private sealed record Case(string Method, float[][] Training, int[] Classes, float[][] HeldOut, int[] Ours)
    {
        public static Case Of(IMethod method, Trial[] trials)
        {
            var labels = trials.Select(trial => trial.Label).Distinct().ToList();
            var isHeldOut = trials
                .Select(trial => new TrialFeatures(
                    method.Features(trial.Eeg)[1..],
                    labels.IndexOf(trial.Label),
                    trial.Round!.Value
                ))
                .ToLookup(trial => trial.Round == 3);
            var options = new MethodOptions(method.Name)
            {
                Variants = method is WaveletSvmMethod ? ["no-search"] : null,
            };
            var classifier = method.Fit(
                new TrainingSet(Montage.Epoc, new Rating?[labels.Count], [.. isHeldOut[false]]),
                options,
                default
            );
            float[][] heldOut = [.. isHeldOut[true].SelectMany(trial => trial.Seconds)];
            return new Case(
                method.Name,
                [.. isHeldOut[false].SelectMany(trial => trial.Seconds)],
                [.. isHeldOut[false].SelectMany(trial => trial.Seconds.Select(_ => trial.Class))],
                heldOut,
                classifier.Decide(heldOut, labels.Count)
            );
        }
    }
}
