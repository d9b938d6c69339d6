using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Readings;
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
        osc.Send("/edgeemo/cause", state.Cause is { } cause ? Wire.NameOf(cause) : None);
        SendScores(osc, state);
        SendSignals(osc, live.TouchesPause ? default : state.Signals);
    }

    /// <summary>OSC has no last will, so a daemon that stops takes its emotion back itself.</summary>
    public static void SendFarewell(OscSender osc) => SendEmotions(osc, emotion: null, steadyEmotion: null);

    private static void SendEmotions(OscSender osc, string? emotion, string? steadyEmotion)
    {
        osc.Send("/edgeemo/emotion", emotion ?? Unknown);
        osc.Send("/edgeemo/steady_emotion", steadyEmotion ?? Unknown);
    }

    private static void SendSignals(OscSender osc, in SignalReadings signals)
    {
        osc.Send("/edgeemo/bands/delta", signals.Delta);
        osc.Send("/edgeemo/bands/theta", signals.Theta);
        osc.Send("/edgeemo/bands/alpha", signals.Alpha);
        osc.Send("/edgeemo/bands/beta", signals.Beta);
        osc.Send("/edgeemo/bands/gamma", signals.Gamma);
        osc.Send("/edgeemo/alpha_asymmetry", signals.AlphaAsymmetry);
        osc.Send("/edgeemo/eyes", signals.Eyes is { } eyes ? Wire.NameOf(eyes) : Unknown);
        osc.Send("/edgeemo/blinks", signals.Blinks);
        osc.Send("/edgeemo/muscle", signals.MuscleMicrovolts);
        osc.Send("/edgeemo/motion", signals.MotionCounts);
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
