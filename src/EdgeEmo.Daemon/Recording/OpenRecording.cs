using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Recording;

/// <summary>A marker that waits for its sample: the first one received after its request.</summary>
internal readonly record struct WaitingMark(long FramesBefore, string Text);

/// <summary>Writes pieces into one recording, with the markers that fall among them and the notes that a replay needs.</summary>
internal sealed class OpenRecording(StudyRecording file, EngineOptions options, Queue<WaitingMark> marks)
{
    /// <summary>
    /// A replay starts with cold filters, so the engine's memory is noted again before the replay's first emotion,
    /// and once more when the slowest filter has settled.
    /// </summary>
    private static readonly long[] NotedSeconds = [0, 2, 12];

    private (EmotionModel? Model, Hold Hold, string? Profile) _noted;
    private long _frames;

    public StudyRecording File => file;

    /// <summary>The last whole second written.</summary>
    public long ToT { get; private set; } = file.FromT;

    /// <summary>Each channel's median, which a glitch does not move.</summary>
    public static float[] TypicalMicrovolts(EegPiece piece)
    {
        var received = Enumerable.Range(0, piece.Count).Where(sample => piece.Row(sample)[0] != EegPiece.Lost).ToList();
        return
        [
            .. Enumerable
                .Range(0, piece.Format!.Montage.Count)
                .Select(channel =>
                    received
                        .Select(sample => piece.Row(sample)[2 + channel])
                        .Where(float.IsFinite)
                        .Order()
                        .ElementAtOrDefault(received.Count / 2)
                ),
        ];
    }

    public void Write(in EegPiece piece)
    {
        var engine = (piece.Model, piece.Hold, Profile: piece.Live is { } known ? known.Profile : _noted.Profile);
        if (
            !ReferenceEquals(engine.Model, _noted.Model)
            || engine.Hold != _noted.Hold
            || engine.Profile != _noted.Profile
            || (piece.StartsSecond && NotedSeconds.AsSpan().Contains(piece.AfterT - file.FromT))
        )
        {
            file.NoteEngine(
                piece.AfterT,
                engine.Model,
                engine.Profile,
                engine.Hold == Hold.Calibrating,
                options,
                piece.Memory
            );
            _noted = engine;
        }

        _frames = piece.FramesBefore;
        for (var sample = 0; sample < piece.Count; sample++)
        {
            WriteRow(piece.Row(sample), piece.Format!.Montage.Count, piece.Format.HasContact);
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
        while (marks.TryPeek(out var mark) && mark.FramesBefore < frame)
        {
            marks.Dequeue();
            var unwritten = Math.Clamp(mark.FramesBefore - _frames, 0, SampleIntake.RingSamples);
            file.Gap(unwritten);
            _frames += unwritten;
            file.Annotate(file.Samples - 1, mark.Text);
        }
    }

    private void WriteRow(ReadOnlySpan<float> row, int channels, bool hasContact)
    {
        if (row[0] == EegPiece.Lost)
        {
            file.Gap(1);
            return;
        }

        while (marks.TryPeek(out var mark) && mark.FramesBefore <= _frames)
        {
            file.Annotate(file.Samples, marks.Dequeue().Text);
        }

        if (hasContact && row[0] >= 0)
        {
            file.Contact((int)row[0], (int)row[1]);
        }

        Span<short> motion = stackalloc short[row.Length - 2 - channels];
        for (var channel = 0; channel < motion.Length; channel++)
        {
            motion[channel] = (short)row[2 + channels + channel];
        }

        file.Motion(motion);
        file.Sample(row.Slice(2, channels));
        _frames++;
    }
}
