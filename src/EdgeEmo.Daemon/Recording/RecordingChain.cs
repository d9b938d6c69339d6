using EdgeEmo.Core;
using EdgeEmo.Core.Engine;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Storage.Studies;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Recording;

/// <summary>The seconds after <paramref name="FromT"/> up to <paramref name="ToT"/>, as one file holds them.</summary>
internal sealed record RecordedSpan(string Name, string? Subject, long FromT, long ToT);

/// <summary>One file after another: opening, syncing, rotating and closing, within the room that the disk and the retention leave.</summary>
internal sealed class RecordingChain(
    StudyFolder study,
    RecordingSettings settings,
    MethodSettings method,
    TimeProvider clock,
    ILogger<RecordingChain> log
)
{
    /// <summary>With the second that is still arriving and the time a sync takes, a power cut loses less than five.</summary>
    private const int SyncSeconds = 3;
    private const int RoomCheckSeconds = 30;
    private const int RememberedFiles = 64;
    private const int MaxWaitingMarks = 64;

    private readonly Queue<WaitingMark> _marks = new();
    private readonly List<RecordedSpan> _closed = [];
    private (long T, string Text, double? Seconds)? _earlyCue;
    private OpenRecording? _open;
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
        MakeRoom();
        study.CheckWritable();
    }

    /// <summary>A file starts with a second, so that its seconds are the engine's.</summary>
    public void Write(in EegPiece piece, string? subject)
    {
        // A calibration's trials must each lie in one file.
        var isLong =
            _open?.ToT - FromT >= settings.RotateSeconds && piece.StartsSecond && piece.Hold != Hold.Calibrating;
        if (!piece.Continues || isLong)
        {
            Close(piece.FramesBefore);
        }

        if (_open is null && piece.StartsSecond && piece.Count > 0)
        {
            Open(piece, subject);
        }

        _open?.Write(piece);
    }

    public void Mark(WaitingMark mark) =>
        _marks.Enqueue(
            _marks.Count < MaxWaitingMarks && _open?.File.IsCrowded != true
                ? mark
                : throw new InputException(
                    "Markers are arriving faster than the recording has room for. Send fewer, or shorter ones."
                )
        );

    /// <summary>Annotates the first sample after second <paramref name="t"/>.</summary>
    public void Annotate(long t, string text, double? seconds = null)
    {
        if (_open is null)
        {
            _earlyCue = (t, text, seconds);
        }
        else if (t >= _open.File.FromT && !_open.File.IsCrowded)
        {
            _open.File.Annotate(_open.File.SampleAfter(t), text, seconds);
        }
    }

    public void SyncIfDue()
    {
        if (_open?.ToT - _syncedT >= SyncSeconds)
        {
            Sync();
        }

        if (_open?.ToT - _roomCheckedT >= RoomCheckSeconds)
        {
            _roomCheckedT = _open!.ToT;
            MakeRoom();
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
        _closed.Add(SpanOf(closing));
        _closed.RemoveRange(0, Math.Max(0, _closed.Count - RememberedFiles));
        log.LogInformation(
            "Recorded {Seconds} s in {File}.",
            closing.ToT - file.FromT,
            Path.Combine(study.Folder, file.FileName)
        );
        if (file.ClippedValues > 0)
        {
            log.LogWarning(
                "{Count} values lay outside the range of {File} and were clipped.",
                file.ClippedValues,
                file.FileName
            );
        }
    }

    /// <summary>After a failed write nothing more may be written, because where the file ends is not known.</summary>
    public void Abandon()
    {
        _open?.File.Dispose();
        (_open, FileName) = (null, null);
        DropMarks();
    }

    /// <summary>For markers that were accepted for a file that then never began.</summary>
    public void DropMarks() => _marks.Clear();

    private static RecordedSpan SpanOf(OpenRecording open) =>
        new(open.File.Name, open.File.Subject, open.File.FromT, open.ToT);

    /// <summary>Applies the retention, then refuses a disk that is nearly full, so that profiles and the system keep their room.</summary>
    private void MakeRoom()
    {
        if (study.Trim(settings.KeepBytes, settings.KeepSeconds) is [_, ..] deleted)
        {
            log.LogInformation("The retention deleted {Names}.", string.Join(", ", deleted));
        }

        if (study.FreeBytes() is var free && free < settings.MinFreeBytes)
        {
            const long Megabyte = RecordingSettings.BytesPerMegabyte;
            throw new DiskFullException(
                $"{free / Megabyte} MB are free, and recording.min_free_mb is {settings.MinFreeBytes / Megabyte}"
            );
        }
    }

    private void Open(in EegPiece piece, string? subject)
    {
        MakeRoom();
        var start = (piece.Live?.Time ?? clock.GetUtcNow()).AddSeconds(-piece.Count / piece.Format!.RateHz);
        var file = new StudyRecording(
            study,
            piece.Format,
            OpenRecording.TypicalMicrovolts(piece),
            piece.AfterT,
            start,
            subject
        );
        (_open, FileName, _syncedT, _roomCheckedT) = (
            new OpenRecording(file, method.Engine, _marks),
            file.FileName,
            piece.AfterT,
            piece.AfterT
        );
        if (_earlyCue is var (t, text, seconds) && t == piece.AfterT)
        {
            Annotate(t, text, seconds);
        }
    }
}

internal sealed class DiskFullException(string message) : IOException(message);
