using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Recordings;
using EdgeEmo.Storage.Studies;
using EdgeEmo.Storage.Tests.Profiles;

namespace EdgeEmo.Storage.Tests.Studies;

/// <summary>On a recording that starts after t = 100 with 10 s of calibration, and then has a model for 30 s.</summary>
public sealed class ReplayTests : ISecondObserver, IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly List<EmotionState> _states = [];
    private readonly List<string> _warnings = [];
    private readonly string _path;

    public ReplayTests()
    {
        var trials = SampleProfiles.Trained.Trials;
        var model = SampleProfiles.Trained.Model;
        var format = new StreamFormat(trials[0].Eeg.Montage, EegWindow.RateHz);
        using var recording = new StudyRecording(
            new StudyFolder(_folder.Path, Disk.Instance),
            format,
            [4200, 4200],
            fromT: 100,
            TinyRecording.Noon,
            null
        );
        recording.NoteEngine(100, null, null, isCalibrating: true, new EngineOptions(), []);
        foreach (var (index, trial) in trials.Reverse().Index())
        {
            if (index == 1)
            {
                recording.NoteEngine(110, model, "me", isCalibrating: false, new EngineOptions(), [1, 2, 3]);
            }

            foreach (var sample in trial.Eeg.Microvolts.Chunk(2))
            {
                recording.Sample(sample);
            }
        }

        recording.Finish();
        _path = _folder.File(recording.FileName);
    }

    void ISecondObserver.OnSecond(in EmotionState state, EegWindow raw) => _states.Add(state);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void ARecordingIsPlayedWithItsOwnTimesCalibrationsAndModels()
    {
        Assert.Equal("me", Play(choice: null));

        Assert.Equal(Enumerable.Range(101, 40), _states.Select(state => (int)state.T));
        Assert.All(_states[..10], state =>
            Assert.Equal((Reason.Calibrating, "threshold"), (state.Reason, state.Method))
        );
        Assert.Equal(("calm", "stressed"), (_states[19].Emotion, _states[29].Emotion));
        Assert.Empty(_warnings);
    }

    [Fact]
    public void AChosenModelClassifiesTheCalibrationToo()
    {
        Assert.Equal("mine", Play(new ModelChoice(SampleProfiles.Trained.Model, "mine")));
        Assert.Equal(("stressed", "calm"), (_states[9].Emotion, _states[19].Emotion));
    }

    [Fact]
    public void ADamagedModelIsReportedAndTheStatesSayThatTheyAreUncalibrated()
    {
        File.AppendAllText(Assert.Single(Directory.GetFiles(_folder.Path, "*.model")), "x");

        Assert.Null(Play(choice: null));
        Assert.Contains("From t = 110 the states are uncalibrated", Assert.Single(_warnings));
        Assert.Equal(Trust.Uncalibrated, _states[^1].Trust);
    }

    /// <summary>Returns the last state's profile.</summary>
    private string? Play(ModelChoice? choice)
    {
        using var recording = RecordingFile.Open(_path);
        var replay = new Replay(recording, _path, choice, _warnings.Add);
        replay.Run(options: null, this);
        return replay.Profile;
    }
}
