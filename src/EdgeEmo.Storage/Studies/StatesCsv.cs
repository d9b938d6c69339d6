using System.Buffers;
using System.Text;
using System.Text.Json;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Figures;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Studies;

/// <summary>
/// Each second's state as a row, held back until it is flushed. Once its words are known it allocates nothing.
/// </summary>
internal sealed class StatesCsv
{
    private const int LongestValueBytes = 32;
    private const string FixedHeadings =
        "t,end_s,time,emotion,valence,arousal,happiness,confidence,quality,reason,trust,profile,method,scores,match";

    private static readonly string[] Reasons = WireNames<Reason>();
    private static readonly string[] Trusts = WireNames<Trust>();
    private static readonly string[] Matches = WireNames<ProfileMatch>();

    private readonly ArrayBufferWriter<byte> _unwritten = new(4096);
    private readonly Dictionary<string, string> _cells = [];
    private readonly IReadOnlyList<Figure> _figures;

    public StatesCsv(IReadOnlyList<Figure> figures)
    {
        _figures = figures;
        var headings = figures.Select(figure => figure.Name).Prepend(FixedHeadings);
        Encoding.UTF8.GetBytes(string.Join(',', headings) + "\n", _unwritten);
    }

    /// <param name="endSeconds">Where the second ends in the recording.</param>
    public void Add(in EmotionState state, long endSeconds, DateTimeOffset time, string? profile)
    {
        Number(state.T);
        Number(endSeconds);
        var room = _unwritten.GetSpan(LongestValueBytes);
        time.UtcDateTime.TryFormat(room, out var length, "yyyy-MM-dd'T'HH:mm:ss.fff'Z',");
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
        if (state.Emotion is not null)
        {
            Scores(state);
        }

        _unwritten.Write(","u8);
        if (state.Match is { } match)
        {
            Encoding.UTF8.GetBytes(Matches[(int)match], _unwritten);
        }

        Figures(state.Figures);
        _unwritten.Write("\n"u8);
    }

    public void Flush(Stream file)
    {
        file.Write(_unwritten.WrittenSpan);
        _unwritten.ResetWrittenCount();
    }

    private static string[] WireNames<T>()
        where T : struct, Enum => [.. Enum.GetNames<T>().Select(JsonNamingPolicy.SnakeCaseLower.ConvertName)];

    // One cell, because a calibration changes the labels in the middle of a file.
    private void Scores(in EmotionState state)
    {
        var scores = state.Scores;
        for (var label = 0; label < state.Labels.Count; label++)
        {
            if (label > 0)
            {
                _unwritten.Write("|"u8);
            }

            // Only the start of a cell can be taken for a formula.
            Encoding.UTF8.GetBytes(label == 0 ? Escaped(state.Labels[label]) : state.Labels[label], _unwritten);
            _unwritten.Write(":"u8);
            Digits(scores[label]);
        }
    }

    private void Figures(in FigureValues values)
    {
        for (var place = 0; place < _figures.Count; place++)
        {
            _unwritten.Write(","u8);
            if (_figures[place].WordOf(values[place]) is { } word)
            {
                Encoding.UTF8.GetBytes(Escaped(word), _unwritten);
            }
            else
            {
                Digits(values[place]);
            }
        }
    }

    private string Escaped(string word)
    {
        if (!_cells.TryGetValue(word, out var cell))
        {
            cell = CsvCell.Escape(word);
            _cells[word] = cell;
        }

        return cell;
    }

    private void Word(string? word)
    {
        Encoding.UTF8.GetBytes(Escaped(word ?? ""), _unwritten);
        _unwritten.Write(","u8);
    }

    private void Number(double? value)
    {
        Digits(value);
        _unwritten.Write(","u8);
    }

    private void Digits(double? value)
    {
        if (value is not { } number || !double.IsFinite(number))
        {
            return;
        }

        // Adding zero turns -0 into 0.
        var rounded = Math.Round(number, 3) + 0.0;
        if (rounded.TryFormat(_unwritten.GetSpan(LongestValueBytes), out var length))
        {
            _unwritten.Advance(length);
        }
    }
}
