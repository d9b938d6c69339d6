using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Storage.Tests.Profiles;

/// <summary>
/// Release 0.1.0 trained the sample with fft-knn on made-up EEG that has ratings and no labels. Its model has a class
/// for each rated cell. It must never be made again.
/// </summary>
public sealed class RatedProfileTests : ISecondObserver
{
    private const string AnswersOfTheRelease =
        "- - bored bored bored bored bored bored bored bored calm calm "
        + "calm calm calm calm calm calm stressed stressed stressed stressed stressed stressed";

    private readonly List<string> _answers = [];

    private readonly Profile _stored = ProfileFile.Read(
        Path.Combine(Prerequisite.RepositoryRoot, "tests/EdgeEmo.Storage.Tests/Profiles/fft-knn-cells.profile")
    );

    [Fact]
    public void KeepsItsLabelsAndItsAnswers()
    {
        var model = _stored.Model!;
        var engine = new EmotionEngine(new StreamFormat(model.Montage, EegWindow.RateHz), new EngineOptions(), this);
        engine.Use(model);
        engine.Push([.. _stored.Trials.SelectMany(trial => trial.Eeg.Microvolts)]);

        Assert.Equal(["bored", "calm", "stressed"], model.Labels);
        Assert.Equal(AnswersOfTheRelease, string.Join(' ', _answers));
    }

    [Fact]
    public void GainsTheFourthCornerOnceTrainedAgain() =>
        Assert.Contains("excited", Trainer.Train(_stored.Trials, _stored.Options).Model.Labels);

    void ISecondObserver.OnSecond(in EmotionState state, EegWindow raw) => _answers.Add(state.Emotion ?? "-");
}
