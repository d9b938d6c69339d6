using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Studies;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Recording;

/// <summary>Decides when to record, and turns a failing disk into a status. It belongs to <see cref="RecorderThread"/>.</summary>
internal sealed class Recorder(
    RecordingSettings settings,
    StudyFolder study,
    RecordingTap tap,
    RecordingChain chain,
    ExperienceSampler sampler,
    RecordingFeed board,
    EngineControl engine,
    HeadsetFeed headset,
    HealthTracker health,
    TimeProvider clock,
    ILogger<Recorder> log
)
{
    private const string Part = "recording";
    private const int WornAfterSeconds = 3;
    private const int UnwornAfterSeconds = 60;
    private const int CloseAfterSilentSeconds = 2;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromMinutes(1);

    private bool _isOn = settings.Start != RecordingStart.Command;
    private string? _subject = settings.Subject;
    private (RecordingPhase Phase, string Message, long Timestamp)? _fault;
    private TaskCompletionSource<RecordingStatus>? _stopping;
    private bool _isWorn;
    private int _contrarySeconds;
    private int _silentSeconds;

    private RecordingStatus Status =>
        _fault is var (phase, message, _) ? new(phase, settings.Start, _subject, Message: message)
        : chain.FileName is { } file ? new(RecordingPhase.Recording, settings.Start, _subject, file, chain.FromT)
        : new(
            !_isOn ? RecordingPhase.Off
                : engine.IsPaused ? RecordingPhase.Paused
                : RecordingPhase.Waiting,
            settings.Start,
            _subject
        );

    private bool WantsEeg => _isWorn || settings.Start != RecordingStart.Worn;

    /// <summary>What the disk, or a file that someone else changed, can cause.</summary>
    public static bool IsFailure(Exception exception) => Disk.IsFailure(exception) || exception is InputException;

    public void Start()
    {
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
    public Task<RecordingStatus> Switch(bool isOn, string? subject)
    {
        if (isOn)
        {
            Guard(chain.Prepare, clearsFault: true);
            if (_fault is var (_, message, _))
            {
                throw new InputException(message);
            }
        }

        // A marker just before the stop waits for its sample, which comes with the next second.
        if (!isOn && _isOn && chain.HasWaitingMarks)
        {
            _isOn = false;
            return (_stopping = new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
        }

        if (!isOn || _stopping is not null || (subject ?? _subject) != _subject)
        {
            Guard(() => chain.Close(), clearsFault: true);
        }

        (_isOn, _subject) = (isOn, subject ?? _subject);
        Show();
        return Task.FromResult(Status);
    }

    /// <summary>Returns the file that is open, if one is yet.</summary>
    public string? Mark(WaitingMark mark)
    {
        var refusal = _fault?.Message
            ?? (
                !_isOn ? "Send record first."
                : engine.IsPaused ? "The daemon is paused."
                : chain.Name is null && headset.Latest.Connection != Connection.Streaming ? "No EEG is arriving."
                : !WantsEeg ? "The headset is not being worn."
                : null
            );
        chain.Mark(
            refusal is null
                ? mark
                : throw new InputException($"Nothing is being recorded, so there is nothing to mark. {refusal}")
        );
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

    public void Guard(Action work, bool clearsFault = false)
    {
        try
        {
            work();
            if (clearsFault)
            {
                _fault = null;
                health.Clear(Part);
            }
        }
        catch (Exception failure) when (IsFailure(failure))
        {
            Fail(failure);
        }

        Show();
    }

    private void Record(in EegPiece piece)
    {
        TrackWearer(piece.Live);
        if (_isOn && _fault is var (_, _, since) && clock.GetElapsedTime(since) >= RetryAfter)
        {
            Guard(chain.Prepare, clearsFault: true);
        }

        var isWanted = (_isOn || _stopping is not null) && _fault is null && piece.Hold != Hold.Paused && WantsEeg;
        if (isWanted && (piece.Count > 0 || piece.EndsSecond))
        {
            chain.Write(piece, _subject);
        }

        if (!isWanted || _stopping is not null || _silentSeconds >= CloseAfterSilentSeconds)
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

    private void TrackWearer(LiveState? live)
    {
        _silentSeconds = live is { HasEeg: false } ? _silentSeconds + 1 : 0;
        if (live is { State: { Reason: not Reason.Paused } state })
        {
            _contrarySeconds = state.IsUsable == _isWorn ? 0 : _contrarySeconds + 1;
            if (_contrarySeconds >= (_isWorn ? UnwornAfterSeconds : WornAfterSeconds))
            {
                (_isWorn, _contrarySeconds) = (!_isWorn, 0);
            }
        }
    }

    private void Fail(Exception failure)
    {
        const int NoSpace = 28,
            OverQuota = 122;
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
            failure = again;
        }

        chain.Abandon();
        var isFull = failure is DiskFullException or IOException { HResult: NoSpace or OverQuota };
        var next =
            settings.Start == RecordingStart.Command ? "then send record again" : "and it starts again within a minute";
        var message = isFull
            ? $"Recording is stopped: the disk of {study.Folder} is full ({failure.Message}). Move or delete recordings, {next}."
            : $"Recording is stopped: {study.Folder} cannot be used ({failure.Message}). Check the disk and the folder's permissions, {next}.";

        // The same fault keeps its first wording, so that it is logged once.
        var phase = isFull ? RecordingPhase.DiskFull : RecordingPhase.Failed;
        _fault = (phase, _fault?.Phase == phase ? _fault.Value.Message : message, clock.GetTimestamp());
        _isOn &= settings.Start != RecordingStart.Command;
        health.Report(Part, _fault.Value.Message);
        if (failure is not DiskFullException)
        {
            TryRepair();
        }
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

    private void Show()
    {
        if (_stopping is { } stopping && chain.Name is null && !chain.HasWaitingMarks)
        {
            _stopping = null;
            stopping.SetResult(Status);
        }

        tap.IsArmed = _isOn || _stopping is not null;
        if (!_isOn || engine.IsPaused)
        {
            sampler.Withdraw();
        }

        board.Show(Status);
    }
}
