using System.Buffers;
using System.Text.Json;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Figures;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Pipeline;

namespace EdgeEmo.Daemon.Publishers;

/// <summary>
/// Writes a <see cref="StateMessage"/>, followed by the figures. It is written by hand because the way from a report to
/// its state must allocate nothing. A test holds it to the record.
/// </summary>
/// <param name="figures">Null is <see cref="FigureCatalog.All"/>.</param>
internal sealed class StateJson(string source, Palette palette, IReadOnlyList<Figure>? figures = null) : IDisposable
{
    private readonly IReadOnlyList<Figure> _figures = figures ?? FigureCatalog.All;
    private readonly ArrayBufferWriter<byte> _buffer = new(1024);
    private readonly Utf8JsonWriter _writer = new(Stream.Null, Wire.WriterOptions);

    public Palette Palette { get; set; } = palette;

    /// <summary>Ends each state with its <see cref="SignalsMessage"/>, which does allocate.</summary>
    public bool HasSignals { get; init; }

    /// <summary>The result is valid until the next call.</summary>
    public ReadOnlySpan<byte> Write(in LiveState live)
    {
        var state = live.State;
        _buffer.ResetWrittenCount();
        _writer.Reset(_buffer);
        _writer.WriteStartObject();
        _writer.WriteNumber("t"u8, state.T);
        WriteFormatted("time"u8, live.Time?.UtcDateTime, "yyyy-MM-dd'T'HH:mm:ss.fff'Z'");
        _writer.WriteString("emotion"u8, state.Emotion);
        WriteRounded("valence"u8, state.Valence);
        WriteRounded("arousal"u8, state.Arousal);
        WriteRounded("happiness"u8, state.Happiness);
        WriteRounded("confidence"u8, state.Confidence);
        WriteScores(state);
        WriteFormatted("color"u8, Palette.ColorOf(state), default);
        WriteRounded("quality"u8, state.Quality);
        _writer.WriteString("reason"u8, state.Reason is { } reason ? Wire.NameOf(reason) : null);
        _writer.WriteString("trust"u8, Wire.NameOf(state.Trust));
        _writer.WriteString("profile"u8, live.Profile);
        _writer.WriteString("method"u8, state.Method);
        _writer.WriteString("source"u8, source);
        _writer.WriteString("match"u8, state.Match is { } match ? Wire.NameOf(match) : null);
        WriteFigures(state.Figures);
        if (HasSignals)
        {
            _writer.WritePropertyName("signals"u8);
            _writer.WriteRawValue(Wire.Bytes(SignalsMessage.Of(state)), skipInputValidation: true);
        }

        _writer.WriteEndObject();
        _writer.Flush();
        return _buffer.WrittenSpan;
    }

    public void Dispose() => _writer.Dispose();

    private void WriteScores(in EmotionState state)
    {
        if (state.Emotion is null)
        {
            _writer.WriteNull("scores"u8);
            return;
        }

        var scores = state.Scores;
        _writer.WriteStartObject("scores"u8);
        for (var i = 0; i < state.Labels.Count; i++)
        {
            WriteRounded(state.Labels[i], scores[i]);
        }

        _writer.WriteEndObject();
    }

    private void WriteFigures(in FigureValues values)
    {
        for (var place = 0; place < _figures.Count; place++)
        {
            var figure = _figures[place];
            if (figure.IsSignal)
            {
                continue;
            }

            if (figure.WordOf(values[place]) is { } word)
            {
                _writer.WriteString(figure.Name, word);
            }
            else
            {
                WriteRounded(figure.Name, values[place]);
            }
        }
    }

    private void WriteRounded(ReadOnlySpan<byte> key, double? value)
    {
        _writer.WritePropertyName(key);
        RoundedNumber.Write(_writer, value);
    }

    private void WriteRounded(string key, double? value)
    {
        _writer.WritePropertyName(key);
        RoundedNumber.Write(_writer, value);
    }

    private void WriteFormatted<T>(ReadOnlySpan<byte> key, T? value, ReadOnlySpan<char> format)
        where T : struct, IUtf8SpanFormattable
    {
        Span<byte> text = stackalloc byte[32];
        if (value is { } present && present.TryFormat(text, out var length, format, null))
        {
            _writer.WriteString(key, text[..length]);
        }
        else
        {
            _writer.WriteNull(key);
        }
    }
}
