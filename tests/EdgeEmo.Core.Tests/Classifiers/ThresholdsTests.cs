using EdgeEmo.Core.Classifiers;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Methods.Published;
using EdgeEmo.Core.Tests.Methods.Published;

namespace EdgeEmo.Core.Tests.Classifiers;

public sealed class ThresholdsTests
{
    [Theory]
    [InlineData(1.882f, -0.01f, "sad")]
    [InlineData(1.884f, -0.01f, "frustrated")]
    [InlineData(1.923f, -0.01f, "fear")]
    [InlineData(1.882f, 0.01f, "satisfied")]
    [InlineData(1.921f, 0.01f, "pleasant")]
    [InlineData(1.923f, 0.01f, "happy")]
    public void TheDefaultThresholdsGiveThePapersSixEmotions(float atFc6, float leftLessRight, string emotion)
    {
        var method = new FractalMethod();

        var answer = method
            .DefaultClassifier(Eeg.MontageOf("AF3 F4 FC6"))
            .Decide(
                [
                    [1.9f + leftLessRight, 1.9f, atFc6],
                ],
                6
            )[0];

        Assert.Equal(emotion, method.DefaultLabels[answer]);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(-1, true)]
    [InlineData(-1, false)]
    public void CalibrationFindsThePersonsOwnCutsAndLateralisation(int side, bool hasPlaces)
    {
        var random = new Random(1);

        // The asymmetry shifts with arousal, so one cut for all the levels would fail.
        float[] Second(int @class) =>
            [
                1.6f + (@class % 3 * 0.05f) + (random.NextSingle() * 0.02f),
                1.7f + (@class % 3 * 0.1f) + (side * (@class / 3) * 0.03f),
                1.7f,
            ];
        int[] classes = [0, 1, 2, 3, 4, 5];
        Rating?[] places =
        [
            .. new FractalMethod().DefaultLabels.Select(label => hasPlaces ? EmotionWords.PlaceOf(label) : null),
        ];

        var thresholds = ThresholdTrainer.Fit(
            Made.Samples(6, classes.Select(@class => Made.Trial(@class, 1, 20, () => Second(@class)))),
            places,
            new(0, 1, 2)
        );

        Assert.Equal(classes, thresholds.Decide(classes.Select(Second), 6));
    }
}
