using System.Text.Json.Nodes;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Tests.RandomUse;

/// <summary>Plays one story on a new device, and tells the model and the rules of all that happens.</summary>
internal sealed class Performance : IAsyncDisposable
{
    private const int LongestSittingSeconds = 120;

    private readonly WearerModel _model = new();
    private readonly Stage _stage;
    private readonly ProfileRules _profiles;
    private readonly StudyRules _study;
    private readonly BrokerRules _broker;
    private readonly List<Sent> _sent = [];
    private readonly Tally _tally;

    /// <summary>The request whose cues are shown, or were last.</summary>
    private Ask? _cuedBy;
    private int _guidedTrials;

    /// <summary>The wearer has just finished a trial, which a rating may be meant for.</summary>
    private bool _hasFreshTrial;

    public Performance(Tally tally)
    {
        _tally = tally;
        _stage = new Stage(_model.StampNow);
        _profiles = new ProfileRules(Path.Combine(_stage.Daemon.StateDir, "profiles"), _stage.Headset);
        _study = new StudyRules(Path.Combine(_stage.Daemon.StateDir, "recordings"), _stage.Headset);
        _broker = new BrokerRules(_stage.Daemon.Probe, _model);
    }

    private CalibrationProgress Progress => _stage.Calibration.Progress;

    private bool IsJobRunning => Progress.IsCue || Progress.Phase == CalibrationPhase.Training;

    private string EmotionOfRule => _profiles.Labels.Contains(Stories.OwnLabel) ? Stories.OwnLabel : "calm";

    private string Config =>
        $$"""
            calibration = { labels = ["happy", "bored"], rounds = 2, seconds = 6, rest_seconds = 0 }
            recording.start = "boot"
            sampling = { every_minutes = 0.1, seconds = 5 }
            lamp = [{ type = "wled", topic = "lamp" }]
            rule = [
              { arousal = [-1, 1], for_s = 1, topic = "fan" },
              { emotion = "{{(
                _profiles.Labels.Contains(Stories.OwnLabel) ? Stories.OwnLabel : "calm"
            )}}", topic = "sign" },
            ]
            """;

    public async Task PlayAsync(Step[] story)
    {
        await SetBrokerAsync(BrokerState.Up);
        await StartAsync();
        Step[] ending = [new([new SetBroker(BrokerState.Up)]), new([new Restart(IsPowerCut: true)])];
        foreach (var (index, step) in story.Concat(ending).Index())
        {
            try
            {
                await PlayAsync(step);
            }
            catch (Exception broken)
            {
                throw new InvalidOperationException($"Step {index + 1} ({step}): {broken.Message}", broken);
            }
        }

        await _stage.Daemon.StopAsync();
        _study.Check();
        _broker.CheckStates();
        _tally.Add("stories");
        _tally.Add("steps", story.Length);
        _tally.Add("stored trials", _profiles.TrialsChecked);
        _tally.Add("recorded seconds", _study.SecondsChecked);
        _tally.Add("times lit", _broker.TimesLit);
    }

    public ValueTask DisposeAsync() => _stage.DisposeAsync();

    private async Task PlayAsync(Step step)
    {
        var firstVisit = _model.Visit;
        _profiles.NoteWearer(_model.Present);
        if (IsJobRunning)
        {
            _profiles.NoteJob(Progress.Profile!);
        }

        if (step.IsBusy)
        {
            _stage.BeginBusy();
        }

        foreach (var move in step.Moves)
        {
            await MakeAsync(move);
        }

        await _stage.FinishWorkAsync();
        await CheckRepliesAsync();
        FollowTime();
        await HearAsync();
        await _profiles.CheckAsync(_stage.Status, firstVisit);
    }

    private async Task MakeAsync(Move move)
    {
        switch (move)
        {
            case Ask ask:
                Send(ask);
                break;
            case Flood:
                await Task.WhenAll(
                    Enumerable.Range(0, 25).Select(_ => _stage.SendAsync(new Ask("wearer"), isRemote: true))
                );
                break;
            case Pass(var seconds):
                await PassAsync(seconds, goesOn: () => true);
                break;
            case SitThrough:
                await PassAsync(LongestSittingSeconds, goesOn: () => Progress.IsCue);
                break;
            case SwitchHeadset(var isOn):
                _stage.Headset.IsOn = isOn;
                break;
            case SetBroker(var state):
                await SetBrokerAsync(state);
                break;
            case Restart(var isPowerCut):
                await RestartAsync(isPowerCut);
                break;
        }
    }

    private void Send(Ask ask)
    {
        var (before, visit, cue) = (_model.Present, _model.Visit, Progress);

        var switchesOff = ask.Action is "pause" or "cancel";

        // The others come as from the button, so that a flood does not leave most of a story refused.
        var reply = _stage.SendAsync(ask, isRemote: switchesOff);
        var after = _stage.Status.Wearer;
        var isRefused = reply is { IsCompleted: true, Result.Error: not null };
        var mustSucceed = switchesOff || (ask["delete"] is not null && !isRefused);
        _sent.Add(new Sent(ask, reply, visit, MayRate: _hasFreshTrial || cue.IsCue, mustSucceed));
        if (isRefused)
        {
            Assert.Equal(before, after);
            return;
        }

        var cuedProfile = !cue.IsCue && Progress is { IsCue: true } begun ? begun.Profile : null;
        _model.Follow(ask, after, cuedProfile);
        _profiles.Follow(ask, before, after, reply);
        _hasFreshTrial = ask.Action == "label" || (_hasFreshTrial && visit == _model.Visit);
        if (cuedProfile is not null)
        {
            Assert.Contains(cuedProfile, (string?[])[ask["profile"], after.Name, after.Profile]);
            (_cuedBy, _guidedTrials) = (ask, 0);
            _hasFreshTrial &= ask.Action == "recentre";
            _profiles.NoteJob(cuedProfile);
        }
    }

    private async Task CheckRepliesAsync()
    {
        foreach (var (ask, pending, visit, mayRate, mustSucceed) in _sent)
        {
            // A try takes its time, and the end of a recording waits for the second that holds its last marker.
            while ((ask["try"] ?? ask["on"]) is not null && await Task.WhenAny(pending, Task.Delay(50)) != pending)
            {
                await PassSecondAsync();
            }

            var reply = await pending.WaitAsync(Wait.Deadline);
            Assert.DoesNotContain("It failed", $"{reply.Error}");
            Assert.True(reply.Error is null || !mustSucceed, reply.Error);
            if (reply.Error is null)
            {
                _tally.Add(ask.Action);
                Assert.False(ask.Action == "rate" && !mayRate, "A rating went to an older trial.");
                if (ask.Action == "answer")
                {
                    _study.NoteAnswer(JsonNode.Parse($"{reply.Data}")!, visit);
                }
            }
        }

        _sent.Clear();

        // Its reply comes once the recorder has caught up.
        await _stage.SendAsync(new Ask("recordings"), isRemote: false);
    }

    private async Task PassAsync(int seconds, Func<bool> goesOn)
    {
        for (var second = 0; second < seconds && goesOn(); second++)
        {
            await PassSecondAsync();
        }
    }

    private async Task PassSecondAsync()
    {
        var cue = Progress;
        await _stage.PassSecondAsync();
        _broker.NoteSecond(_stage.Daemon.Clock.GetUtcNow());
        if (cue.IsCue && _guidedTrials == cue.Trials)
        {
            var replaces = _cuedBy is { Action: "calibrate" } ask && ask["append"] is null;
            _profiles.NoteCalibrated(cue.Profile!, _guidedTrials, replaces);
            _hasFreshTrial = true;
        }

        FollowTime();
    }

    private void FollowTime()
    {
        _model.FollowTime(_stage.Status.Wearer, IsJobRunning);
        Assert.Equal(_model.IsPaused, _stage.Status.IsPaused);
    }

    private Task HearAsync() =>
        _stage.Broker == BrokerState.Up
            ? _stage.HearAsync(() => _broker.FindFault(_stage.Headset.IsOn), PassSecondAsync)
            : Task.CompletedTask;

    private async Task SetBrokerAsync(BrokerState state)
    {
        if (_stage.Broker == BrokerState.Down)
        {
            _broker.BrokerStart = _stage.Daemon.Probe.Now;
        }

        await _stage.SetBrokerAsync(state);
    }

    private async Task StartAsync()
    {
        await _stage.StartAsync(Config);
        _stage.Calibration.TrialKept += trial => _guidedTrials += trial.IsGuided ? 1 : 0;
        FollowTime();
    }

    private async Task RestartAsync(bool isPowerCut)
    {
        var (broker, since) = (_stage.Broker, _stage.Daemon.Probe.Now);
        if (isPowerCut)
        {
            await SetBrokerAsync(BrokerState.Down);
            await _stage.Daemon.KillAsync();
            await SetBrokerAsync(broker);
            _stage.Headset.IsOn = false;
        }

        await _stage.Daemon.StopAsync();
        _model.FollowRestart();
        await StartAsync();
        if (broker == BrokerState.Up)
        {
            await HearAsync();
            _broker.CheckStatusesSince(since);
        }
    }

    private sealed record Sent(Ask Ask, Task<Response> Reply, int Visit, bool MayRate, bool MustSucceed);
}
