using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Recording;

/// <summary>A marker that waits for its sample: the one of its time, or else the first received after it.</summary>
internal readonly record struct WaitingMark(StreamMoment Moment, string Text);

/// <summary>
/// Writes pieces into one recording, with the markers that fall among them and the notes that a replay needs.
/// </summary>
internal sealed class OpenRecording(StudyRecording file, EngineOptions options, Queue<WaitingMark> marks)
{
    /// <summary>
    /// A replay starts with cold filters, so the engine's memory is noted again before the replay's first emotion,
    /// once more when the slowest filter has settled, and a last time when the match's window holds only such seconds.
    /// </summary>
    private static readonly long[] NotedSeconds = [0, 2, 12, 32];

    // What the file's last note says of the engine.
    private EmotionModel? _notedModel;
    private Hold _notedHold;
    private string? _notedProfile;

    /// <summary>How many received samples came before the next one to be written.</summary>
    private long _frames;

    public StudyRecording File => file;

    /// <summary>The last whole second written.</summary>
    public long ToT { get; private set; } = file.FromT;

    /// <summary>Each channel's median, which a glitch does not move.</summary>
    public static float[] TypicalMicrovolts(EegPiece piece)
    {
        var received = Enumerable.Range(0, piece.Count).Where(sample => !piece.Row(sample).IsLost).ToList();
        float MedianOf(int channel) =>
            received
                .Select(sample => piece.Row(sample).Microvolts[channel])
                .Where(float.IsFinite)
                .Order()
                .ElementAtOrDefault(received.Count / 2);

        return [.. Enumerable.Range(0, piece.Format!.Montage.Count).Select(MedianOf)];
    }

    public void Write(in EegPiece piece)
    {
        NoteEngineIfDue(piece);
        _frames = piece.FramesBefore;
        for (var sample = 0; sample < piece.Count; sample++)
        {
            var row = piece.Row(sample);
            if (!row.IsLost)
            {
                PlaceMarksUpTo(piece.StartSeconds + (sample / piece.Format!.RateHz), piece.Format.RateHz);
            }

            WriteRow(row, piece.Format!.HasContact);
        }

        if (piece.Live is { HasEeg: true } live)
        {
            file.AddState(live.State, live.Time!.Value, live.Profile);
            ToT = live.State.T;
        }
    }

    /// <summary>Markers whose sample will not be recorded keep their time, in the padding at the file's end.</summary>
    public void PlaceMarksBefore(long frame)
    {
        while (marks.TryPeek(out var mark) && mark.Moment.FramesBefore < frame)
        {
            marks.Dequeue();
            var unwritten = Math.Clamp(mark.Moment.FramesBefore - _frames, 0, SampleIntake.RingSamples);
            file.Gap(unwritten);
            _frames += unwritten;
            file.Annotate(file.Samples - 1, mark.Text);
        }
    }

    private void NoteEngineIfDue(in EegPiece piece)
    {
        var profile = piece.Live is { } live ? live.Profile : _notedProfile;
        var hasChanged =
            !ReferenceEquals(piece.Model, _notedModel) || piece.Hold != _notedHold || profile != _notedProfile;
        var isDue = piece.StartsSecond && NotedSeconds.AsSpan().Contains(piece.AfterT - file.FromT);
        if (!hasChanged && !isDue)
        {
            return;
        }

        file.NoteEngine(piece.AfterT, piece.Model, profile, piece.Hold == Hold.Calibrating, options, piece.Memory);
        _notedModel = piece.Model;
        _notedHold = piece.Hold;
        _notedProfile = profile;
    }

    /// <param name="seconds">The time of the sample that is written next.</param>
    private void PlaceMarksUpTo(double seconds, double rateHz)
    {
        while (marks.TryPeek(out var mark) && mark.Moment.FramesBefore <= _frames)
        {
            var samplesAgo = Math.Round((seconds - (mark.Moment.AtSeconds ?? seconds)) * rateHz);
            if (samplesAgo < 0)
            {
                return;
            }

            marks.Dequeue();
            file.Annotate(Math.Max(0, file.Samples - (long)samplesAgo), mark.Text);
        }
    }

    private void WriteRow(EegRow row, bool hasContact)
    {
        if (row.IsLost)
        {
            file.Gap(1);
            return;
        }

        if (hasContact && row.ContactChannel >= 0)
        {
            file.Contact(row.ContactChannel, row.ContactRawQuality);
        }

        var readings = row.Motion;
        Span<short> motion = stackalloc short[readings.Length];
        for (var channel = 0; channel < motion.Length; channel++)
        {
            motion[channel] = (short)readings[channel];
        }

        file.Motion(motion);
        file.Sample(row.Microvolts);
        _frames++;
    }
}
