using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Storage.Tests.Profiles;

/// <summary>The two samples hold the same trials, with models of versions 1 and 2.</summary>
public sealed class UpgradeTests : ISecondObserver
{
    private EmotionState _last;

    [Theory]
    [InlineData("version-1.profile")]
    [InlineData("model-2.profile")]
    public void AStoredProfileKnowsItsOwnSignalFromAnother(string name)
    {
        var profile = ProfileFile.Read(PathOf(name));
        float[] calm =
        [
            .. profile.Trials.Where(trial => trial.Label == "calm").SelectMany(trial => trial.Eeg.Microvolts),
        ];
        float[] lopsided = [.. calm.Select((value, index) => index % 2 == 0 ? 8 * value : value)];

        Assert.NotNull(profile.Report!.CarriedBy);
        Assert.Equal(("calm", ProfileMatch.Good), AnswerTo(calm, profile));
        Assert.Equal(ProfileMatch.Poor, AnswerTo(lopsided, profile).Match);
    }

    [Fact]
    public void AProfileKeepsItsSittingsAndCheckIns()
    {
        var profile = ProfileFile.Read(PathOf("model-2.profile"));

        Assert.Equal(
            [(41, false), (41, false), (42, true), (42, true)],
            profile.Trials.Select(trial => (trial.Session, trial.IsCheckIn))
        );
        Assert.Equal(new CheckInResult(0.75, 0.5, ProfileMatch.Good), profile.Report!.Checkin);
        Assert.Equal(20, profile.Summarize().CheckInSeconds);
    }

    void ISecondObserver.OnSecond(in EmotionState state, EegWindow raw) => _last = state;

    private static string PathOf(string name) =>
        Path.Combine(Prerequisite.RepositoryRoot, "tests/EdgeEmo.Storage.Tests/Profiles", name);

    private (string? Emotion, ProfileMatch? Match) AnswerTo(float[] microvolts, Profile profile)
    {
        var format = new StreamFormat(profile.Model!.Montage, EegWindow.RateHz);
        var engine = new EmotionEngine(format, new EngineOptions(), this);
        engine.Use(profile.Model);
        engine.Push(microvolts);
        return (_last.Emotion, _last.Match);
    }
}
