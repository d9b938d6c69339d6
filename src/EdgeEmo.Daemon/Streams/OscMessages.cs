using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Devices.Osc;

namespace EdgeEmo.Daemon.Streams;

/// <summary>What is sent as OSC for each second. A value is one line here, and one row in docs/osc.md.</summary>
internal static class OscMessages
{
    private const string Unknown = "unknown";
    private const string None = "none";

    // Words are always sent, so that a receiver never keeps a stale one. A number that is null is left out.
    public static void Send(OscSender osc, in LiveState live)
    {
        var state = live.State;
        osc.Send("/edgeemo/t", (int)Math.Min(state.T, int.MaxValue));
        SendEmotions(osc, state.Emotion, state.SteadyEmotion);
        osc.Send("/edgeemo/reason", state.Reason is { } reason ? Wire.NameOf(reason) : None);
        osc.Send("/edgeemo/trust", Wire.NameOf(state.Trust));
        osc.Send("/edgeemo/match", state.Match is { } match ? Wire.NameOf(match) : None);
        osc.Send("/edgeemo/valence", state.Valence);
        osc.Send("/edgeemo/arousal", state.Arousal);
        osc.Send("/edgeemo/happiness", state.Happiness);
        osc.Send("/edgeemo/confidence", state.Confidence);
        osc.Send("/edgeemo/quality", state.Quality);
        SendScores(osc, state);
    }

    /// <summary>OSC has no last will, so a daemon that stops takes its emotion back itself.</summary>
    public static void SendFarewell(OscSender osc) => SendEmotions(osc, emotion: null, steadyEmotion: null);

    private static void SendEmotions(OscSender osc, string? emotion, string? steadyEmotion)
    {
        osc.Send("/edgeemo/emotion", emotion ?? Unknown);
        osc.Send("/edgeemo/steady_emotion", steadyEmotion ?? Unknown);
    }

    private static void SendScores(OscSender osc, in EmotionState state)
    {
        Span<char> address = stackalloc char[4 * Limits.NameLength];
        for (var label = 0; state.Emotion is not null && label < state.Labels.Count; label++)
        {
            address.TryWrite($"/edgeemo/scores/{state.Labels[label]}", out var length);
            osc.Send(address[..length], state.Scores[label]);
        }
    }
}
