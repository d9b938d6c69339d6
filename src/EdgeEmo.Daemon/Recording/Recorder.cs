using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Studies;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Recording;

/// <summary>
/// Decides when to record, and turns a failing disk into a status. It belongs to <see cref="RecorderThread"/>.
/// </summary>
internal sealed class Recorder(
    Live<RecordingSettings> settings,
    StudyFolder study,
    RecordingTap tap,
    RecordingChain chain,
    ExperienceSampler sampler,
    RecordingFeed feed,
    EngineControl engine,
    HeadsetFeed headset,
    HealthTracker health,
    TimeProvider clock,
    ILogger<Recorder> log
)
{
    private const string Part = "recording";
    private const int UnwornAfterSeconds = 60;
    private const int CloseAfterSilentSeconds = 2;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromMinutes(1);

    private readonly WornTracker _worn = new(UnwornAfterSeconds);

    /// <summary>Recording was asked for, though it may be waiting, paused or held up by a fault.</summary>
    private bool _isOn = settings.Value.Start != RecordingStart.Command;

    private RecordingStart _start = settings.Value.Start;

    /// <summary>The answer to a stop, while that stop waits for a marker's sample.</summary>
    private TaskCompletionSource<RecordingStatus>? _pendingStop;
    private RecordingFault? _fault;
    private string? _subject;
    private int _silentSeconds;

    public bool CanMark => WhyNotRecording() is null;

    private bool IsStopping => _pendingStop is not null;

    private bool NeedsPieces => _isOn || IsStopping;

    private bool IsWaitingForWearer => settings.Value.Start == RecordingStart.Worn && !_worn.IsWorn;

    private bool IsRetryDue => _isOn && _fault is not null && clock.GetElapsedTime(_fault.Timestamp) >= RetryAfter;

    /// <summary>What the disk, or a file that someone else changed, can cause.</summary>
    public static bool IsFailure(Exception exception) => Disk.IsFailure(exception) || exception is InputException;

    public void Start(string? subject)
    {
        _subject = subject;
        Show();
        Guard(Repair);
        if (_isOn)
        {
            Guard(chain.Prepare);
        }
    }

    public void Stop()
    {
        _isOn = false;
        Guard(() => chain.Close());
    }

    /// <summary>A stop is answered once the file is complete.</summary>
    public Task<RecordingStatus> Switch(bool isOn)
    {
        if (isOn)
        {
            Recover(chain.Prepare);
            if (_fault is not null)
            {
                throw new InputException(_fault.Message);
            }
        }
        else if (_isOn && chain.HasWaitingMarks)
        {
            return StopAfterNextSecond();
        }

        if (!isOn || IsStopping)
        {
            Recover(() => chain.Close());
        }

        _isOn = isOn;
        Show();
        return Task.FromResult(CurrentStatus());
    }

    /// <param name="framesBefore">How many samples had been received when the wearer changed.</param>
    public void Follow(WearerChange change, long framesBefore)
    {
        var (before, after, mayBeAnotherPerson) = change;

        // Guests have no subject, like the wearer of a device on which nobody was ever named.
        var involvesGuest = mayBeAnotherPerson && after.Subject is null && (before.Name is null || after.Name is null);
        var needsNewFile = after.Subject != _subject || involvesGuest;
        if (needsNewFile || (mayBeAnotherPerson && before.Name != after.Name))
        {
            sampler.EndWithWearer();
        }

        _subject = after.Subject;
        if (needsNewFile)
        {
            Guard(() => chain.Close());
        }

        if (needsNewFile && mayBeAnotherPerson)
        {
            chain.BeginWearer(framesBefore);
        }
    }

    /// <summary>A file that is open stays open, whatever the new way to start.</summary>
    public void FollowSettings()
    {
        var before = _start;
        _start = settings.Value.Start;
        if (_start != before && !IsStopping)
        {
            _isOn = _start != RecordingStart.Command || (_isOn && chain.Name is not null);
        }

        sampler.FollowSettings();
        Show();
    }

    /// <summary>Returns the file that is open, if one is yet.</summary>
    public string? Mark(WaitingMark mark)
    {
        if (WhyNotRecording() is { } cause)
        {
            throw new InputException($"Nothing is being recorded, so there is nothing to mark. {cause}");
        }

        chain.Mark(mark);
        return chain.FileName;
    }

    // Not through Guard, whose closure would allocate each second.
    public void Take(in EegPiece piece)
    {
        try
        {
            Record(piece);
        }
        catch (Exception failure) when (IsFailure(failure))
        {
            Fail(failure);
        }

        Show();
    }

    public void SyncIfDue()
    {
        try
        {
            chain.SyncIfDue();
        }
        catch (Exception failure) when (IsFailure(failure))
        {
            Fail(failure);
            Show();
        }
    }

    /// <summary>Does work on the disk. A failure stops the recording and shows in the status.</summary>
    public void Guard(Action work)
    {
        try
        {
            work();
        }
        catch (Exception failure) when (IsFailure(failure))
        {
            Fail(failure);
        }

        Show();
    }

    /// <summary>As <see cref="Guard"/>, for work whose success shows that an earlier fault is over.</summary>
    private void Recover(Action work) =>
        Guard(() =>
        {
            work();
            _fault = null;
            health.Clear(Part);
        });

    // A marker just before the stop waits for its sample, which comes with the next second.
    private Task<RecordingStatus> StopAfterNextSecond()
    {
        _isOn = false;
        _pendingStop = new(TaskCreationOptions.RunContinuationsAsynchronously);
        return _pendingStop.Task;
    }

    private string? WhyNotRecording()
    {
        if (_fault is not null)
        {
            return _fault.Message;
        }

        if (!_isOn)
        {
            return "Send record first.";
        }

        if (engine.IsPaused)
        {
            return "The daemon is paused.";
        }

        if (chain.Name is null && headset.Latest.Connection != Connection.Streaming)
        {
            return "No EEG is arriving.";
        }

        return IsWaitingForWearer ? "The headset is not being worn." : null;
    }

    private void Record(in EegPiece piece)
    {
        TrackHeadset(piece.Live);
        if (IsRetryDue)
        {
            Recover(chain.Prepare);
        }

        var isWanted = NeedsPieces && _fault is null && piece.Hold != Hold.Paused && !IsWaitingForWearer;
        if (isWanted && (piece.Count > 0 || piece.EndsSecond))
        {
            chain.Write(piece, _subject);
        }

        if (!isWanted || IsStopping || _silentSeconds >= CloseAfterSilentSeconds)
        {
            chain.Close();
            chain.DropMarks();
        }
        else if (_silentSeconds > 0)
        {
            chain.Sync();
        }

        sampler.OnPiece(piece);
    }

    private void TrackHeadset(LiveState? live)
    {
        _silentSeconds = live is { HasEeg: false } ? _silentSeconds + 1 : 0;

        // A paused second does not count at all. One without a headset counts like any other unusable second.
        if (live is { State: var state } && state.Reason != Reason.Paused)
        {
            _worn.AddSecond(state.IsUsable);
        }
    }

    private void Fail(Exception failure)
    {
        var cause = GiveUpFile(failure);
        var restartsByItself = settings.Value.Start != RecordingStart.Command;
        var fault = RecordingFault.Of(cause, study.Folder, restartsByItself, clock.GetTimestamp());

        // The same fault keeps its first wording, so that it is logged once.
        _fault = _fault?.Phase == fault.Phase ? fault with { Message = _fault.Message } : fault;
        if (!restartsByItself)
        {
            _isOn = false;
        }

        health.Report(Part, _fault.Message);
        if (cause is not DiskFullException)
        {
            TryRepair();
        }
    }

    /// <summary>Returns the failure to report: the given one, or a new one from closing the file.</summary>
    private Exception GiveUpFile(Exception failure)
    {
        var cause = failure;
        try
        {
            // The check for room fails between writes, so that file can still be closed properly.
            if (failure is DiskFullException)
            {
                chain.Close();
            }
        }
        catch (Exception again) when (IsFailure(again))
        {
            cause = again;
        }

        chain.Abandon();
        return cause;
    }

    private void TryRepair()
    {
        try
        {
            Repair();
        }
        catch (Exception failure) when (IsFailure(failure))
        {
            // The next start tries again.
        }
    }

    private void Repair()
    {
        foreach (var outcome in study.Repair())
        {
            log.LogWarning("{Outcome}", outcome);
        }
    }

    /// <summary>Brings everyone who depends on the recorder's state up to date.</summary>
    private void Show()
    {
        if (_pendingStop is { } stop && chain.Name is null && !chain.HasWaitingMarks)
        {
            _pendingStop = null;
            stop.SetResult(CurrentStatus());
        }

        tap.IsArmed = NeedsPieces;
        if (!_isOn || engine.IsPaused)
        {
            sampler.Withdraw(_isOn ? WithdrawalCause.Paused : WithdrawalCause.Stopped);
        }

        feed.Show(CurrentStatus());
    }

    private RecordingStatus CurrentStatus() => StatusOfRecording() with { Asks = sampler.Asks };

    private RecordingStatus StatusOfRecording()
    {
        if (_fault is not null)
        {
            return new(_fault.Phase, settings.Value.Start, _subject, Message: _fault.Message);
        }

        if (chain.FileName is { } file)
        {
            return new(RecordingPhase.Recording, settings.Value.Start, _subject, file, chain.FromT);
        }

        if (!_isOn)
        {
            return new(RecordingPhase.Off, settings.Value.Start, _subject);
        }

        return new(engine.IsPaused ? RecordingPhase.Paused : RecordingPhase.Waiting, settings.Value.Start, _subject);
    }
}
