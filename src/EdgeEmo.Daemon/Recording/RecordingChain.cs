using EdgeEmo.Core;
using EdgeEmo.Core.Engine;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Time;
using EdgeEmo.Storage.Studies;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Recording;

/// <summary>The seconds after <paramref name="FromT"/> up to <paramref name="ToT"/>, as one file holds them.</summary>
internal sealed record RecordedSpan(string Name, string? Subject, long FromT, long ToT);

/// <summary>
/// One file after another: opening, syncing, rotating and closing, within the room that the disk and the retention
/// leave.
/// </summary>
internal sealed class RecordingChain(
    StudyFolder study,
    Live<RecordingSettings> settings,
    MethodSettings method,
    WallClock clock,
    ILogger<RecordingChain> log
)
{
    /// <summary>
    /// With the second that is still arriving and the time a sync takes, a power cut loses less than five.
    /// </summary>
    private const int SyncSeconds = 3;
    private const int RoomCheckSeconds = 30;
    private const int RememberedFiles = 64;
    private const int MaxWaitingMarks = 64;

    private readonly Queue<WaitingMark> _marks = new();
    private readonly Queue<RecordedSpan> _closed = new();
    private readonly DiskRoom _room = new(study, settings, log);

    /// <summary>The last annotation that found no file open. A file that starts at its second still gets it.</summary>
    private EarlyAnnotation? _early;
    private OpenRecording? _open;

    /// <summary>The samples that were received before this one may be another person's.</summary>
    private long _firstOwnFrame;
    private long _syncedT;
    private long _roomCheckedT;

    /// <summary>The open file's name without its extension, or null.</summary>
    public string? Name => _open?.File.Name;

    public string? FileName { get; private set; }

    public long? FromT => _open?.File.FromT;

    public bool HasWaitingMarks => _marks.Count > 0;

    /// <summary>The latest files, the open one last.</summary>
    public IEnumerable<RecordedSpan> Spans => _open is null ? _closed : _closed.Append(SpanOf(_open));

    /// <summary>Fails now where the first file would fail later.</summary>
    public void Prepare()
    {
        _room.Make();
        study.CheckWritable();
    }

    /// <summary>A file starts with a second, so that its seconds are the engine's.</summary>
    public void Write(in EegPiece piece, string? subject)
    {
        if (!piece.Continues || IsRotationDue(piece))
        {
            Close(piece.FramesBefore);
        }

        if (_open is null && piece.FramesBefore < _firstOwnFrame)
        {
            WriteSecondOfChange(piece, subject);
            return;
        }

        if (_open is null && piece.StartsSecond && piece.Count > 0)
        {
            Open(piece, subject);
        }

        _open?.Write(piece);
    }

    /// <summary>Call it between files. Nothing from before this sample goes into the next.</summary>
    public void BeginWearer(long framesBefore)
    {
        _firstOwnFrame = framesBefore;
        _early = null;
        DropMarks();
    }

    public void Mark(WaitingMark mark)
    {
        if (_marks.Count >= MaxWaitingMarks || _open is { File.IsCrowded: true })
        {
            throw new InputException(
                "Markers are arriving faster than the recording has room for. Send fewer, or shorter ones."
            );
        }

        _marks.Enqueue(mark);
    }

    /// <summary>Annotates the first sample after second <paramref name="t"/>.</summary>
    public void Annotate(long t, string text, double? seconds = null)
    {
        if (_open is null)
        {
            _early = new EarlyAnnotation(t, text, seconds);
        }
        else if (t >= _open.File.FromT && !_open.File.IsCrowded)
        {
            _open.File.Annotate(_open.File.SampleAfter(t), text, seconds);
        }
    }

    public void SyncIfDue()
    {
        if (_open is null)
        {
            return;
        }

        if (_open.ToT - _syncedT >= SyncSeconds)
        {
            Sync();
        }

        if (_open.ToT - _roomCheckedT >= RoomCheckSeconds)
        {
            _roomCheckedT = _open.ToT;
            _room.Make();
        }
    }

    public void Sync()
    {
        _open?.File.Sync();
        _syncedT = _open?.ToT ?? 0;
    }

    /// <param name="nextFrame">Where the next file starts, which takes the markers from there on.</param>
    public void Close(long nextFrame = long.MaxValue)
    {
        if (_open is not { } closing)
        {
            return;
        }

        _open = null;
        FileName = null;
        using var file = closing.File;
        closing.PlaceMarksBefore(nextFrame);
        file.Finish();
        Remember(SpanOf(closing));
        LogClosed(closing);
    }

    /// <summary>After a failed write nothing more may be written, because where the file ends is not known.</summary>
    public void Abandon()
    {
        _open?.File.Dispose();
        _open = null;
        FileName = null;
        DropMarks();
    }

    /// <summary>For markers that were accepted for a file that then never began.</summary>
    public void DropMarks() => _marks.Clear();

    private static RecordedSpan SpanOf(OpenRecording open) =>
        new(open.File.Name, open.File.Subject, open.File.FromT, open.ToT);

    private bool IsRotationDue(in EegPiece piece)
    {
        var isLong = _open is not null && _open.ToT - _open.File.FromT >= settings.Value.RotateSeconds;

        // A calibration's trials must each lie in one file.
        return isLong && piece.StartsSecond && piece.Hold != Hold.Calibrating;
    }

    /// <summary>
    /// A second that began with the person before is left out. Only where a marker needs its place is it kept, with
    /// their samples as a gap.
    /// </summary>
    private void WriteSecondOfChange(in EegPiece piece, string? subject)
    {
        if (HasWaitingMarks && piece.WithGapBefore(_firstOwnFrame) is { } own)
        {
            Write(own, subject);
        }
        else if (_early is { } early && early.T == piece.AfterT && piece.EndsSecond)
        {
            _early = early with { T = early.T + 1, Seconds = early.Seconds - 1 };
        }
    }

    private void Open(in EegPiece piece, string? subject)
    {
        _room.Make();

        // By the uptime, because the clock may have been set while this piece was waiting.
        var end = piece.Live?.Uptime ?? clock.Read().Uptime;
        var start = clock.At(end - TimeSpan.FromSeconds(piece.Count / piece.Format!.RateHz));
        var time = new RecordingTime(start.Time, start.Source, WrittenStart: start.Time, clock.BootId, start.Uptime);
        var typical = OpenRecording.TypicalMicrovolts(piece);
        var file = new StudyRecording(study, piece.Format, typical, piece.AfterT, time, subject);
        _open = new OpenRecording(file, method.Engine, _marks);
        FileName = file.FileName;
        _roomCheckedT = piece.AfterT;

        // The header says whose the file is, which a withdrawal must be able to tell however soon the power goes.
        Sync();
        if (_early is { } early && early.T == piece.AfterT)
        {
            Annotate(early.T, early.Text, early.Seconds);
        }
    }

    private void Remember(RecordedSpan span)
    {
        _closed.Enqueue(span);
        if (_closed.Count > RememberedFiles)
        {
            _closed.Dequeue();
        }
    }

    private void LogClosed(OpenRecording closed)
    {
        var file = closed.File;
        var path = Path.Combine(study.Folder, file.FileName);
        log.LogInformation("Recorded {Seconds} s in {File}.", closed.ToT - file.FromT, path);
        if (file.ClippedValues > 0)
        {
            log.LogWarning(
                "{Count} values lay outside the range of {File} and were clipped.",
                file.ClippedValues,
                file.FileName
            );
        }
    }

    private readonly record struct EarlyAnnotation(long T, string Text, double? Seconds);
}
