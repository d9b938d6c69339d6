using System.Buffers;
using System.Text;
using System.Text.Json;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Studies;

/// <summary>Each second's state as a row, held back until it is flushed. Once its words are known it allocates nothing.</summary>
internal sealed class StatesCsv
{
    private static readonly string[] Reasons = WireNames<Reason>();
    private static readonly string[] Trusts = WireNames<Trust>();

    private readonly ArrayBufferWriter<byte> _unwritten = new(4096);
    private readonly Dictionary<string, string> _cells = [];

    public StatesCsv() =>
        _unwritten.Write(
            "t,end_s,time,emotion,valence,arousal,happiness,confidence,quality,reason,trust,profile,method,scores\n"u8
        );

    /// <param name="endSeconds">Where the second ends in the recording.</param>
    public void Add(in EmotionState state, long endSeconds, DateTimeOffset time, string? profile)
    {
        Number(state.T);
        Number(endSeconds);
        time.UtcDateTime.TryFormat(_unwritten.GetSpan(32), out var length, "yyyy-MM-dd'T'HH:mm:ss.fff'Z',");
        _unwritten.Advance(length);
        Word(state.Emotion);
        Number(state.Valence);
        Number(state.Arousal);
        Number(state.Happiness);
        Number(state.Confidence);
        Number(state.Quality);
        Word(state.Reason is { } reason ? Reasons[(int)reason] : null);
        Word(Trusts[(int)state.Trust]);
        Word(profile);
        Word(state.Method);

        // One cell, because a calibration changes the labels in the middle of a file.
        var scores = state.Scores;
        for (var label = 0; state.Emotion is not null && label < state.Labels.Count; label++)
        {
            _unwritten.Write(label == 0 ? [] : "|"u8);
            Encoding.UTF8.GetBytes(label == 0 ? Escaped(state.Labels[label]) : state.Labels[label], _unwritten);
            _unwritten.Write(":"u8);
            Number(scores[label], endsCell: false);
        }

        _unwritten.Write("\n"u8);
    }

    public void Flush(Stream file)
    {
        file.Write(_unwritten.WrittenSpan);
        _unwritten.ResetWrittenCount();
    }

    private static string[] WireNames<T>()
        where T : struct, Enum => [.. Enum.GetNames<T>().Select(JsonNamingPolicy.SnakeCaseLower.ConvertName)];

    private string Escaped(string word) =>
        _cells.TryGetValue(word, out var cell) ? cell : _cells[word] = CsvCell.Escape(word);

    private void Word(string? word)
    {
        Encoding.UTF8.GetBytes(Escaped(word ?? ""), _unwritten);
        _unwritten.Write(","u8);
    }

    private void Number(double? value, bool endsCell = true)
    {
        // Adding zero turns -0 into 0.
        if (
            value is { } number
            && double.IsFinite(number)
            && (Math.Round(number, 3) + 0.0).TryFormat(_unwritten.GetSpan(32), out var length)
        )
        {
            _unwritten.Advance(length);
        }

        _unwritten.Write(endsCell ? ","u8 : []);
    }
}
