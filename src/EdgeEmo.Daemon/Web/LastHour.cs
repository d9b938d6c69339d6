using System.Text.Json;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;
using EdgeEmo.Daemon.Pipeline;

namespace EdgeEmo.Daemon.Web;

/// <summary>Every fifth state of the last hour, so that a browser which opens late can draw the timeline.</summary>
internal sealed class LastHour(Palette palette) : IEngineTap
{
    public const int StepSeconds = 5;
    public const int Steps = 60 * 60 / StepSeconds;

    /// <summary>The spare slots are those that the engine may fill while a reader, which takes no lock, goes through the rest.</summary>
    private readonly (string? Emotion, Rgb? Color)[] _ring = new (string?, Rgb?)[Steps + 64];

    private long _states;

    public void OnSecond(in LiveState live, EegWindow raw) => Add(live.State);

    public void OnSilence(in LiveState live) => Add(live.State);

    /// <summary>Runs of equal emotion, oldest first, each with its length and the colour at its middle.</summary>
    public void WriteRuns(Utf8JsonWriter json)
    {
        var end = (Volatile.Read(ref _states) + StepSeconds - 1) / StepSeconds;
        json.WriteStartArray();
        for (long step = Math.Max(0, end - Steps), length = 1; step < end; step++, length++)
        {
            var emotion = _ring[step % _ring.Length].Emotion;
            if (step + 1 == end || _ring[(step + 1) % _ring.Length].Emotion != emotion)
            {
                json.WriteStartObject();
                json.WriteString("emotion"u8, emotion);
                json.WriteString("color"u8, _ring[(step - (length / 2)) % _ring.Length].Color?.ToString());
                json.WriteNumber("seconds"u8, length * StepSeconds);
                json.WriteEndObject();
                length = 0;
            }
        }

        json.WriteEndArray();
    }

    private void Add(in EmotionState state)
    {
        if (_states % StepSeconds == 0)
        {
            _ring[_states / StepSeconds % _ring.Length] = (state.Emotion, palette.ColorOf(state));
        }

        Volatile.Write(ref _states, _states + 1);
    }
}
