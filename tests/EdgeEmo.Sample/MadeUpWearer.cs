using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Sample;

/// <summary>Stands in for a headset: slow noise, and an alpha rhythm that is strong when calm.</summary>
internal sealed class MadeUpWearer
{
    public static readonly string[] Labels = ["calm", "stressed"];

    private const int TrialSeconds = 20;
    private const double AlphaHz = 10;

    private readonly Random _random = new(1);

    /// <summary>Each round has every label once, in an order of its own.</summary>
    public List<Trial> Calibrate(int rounds)
    {
        var trials = new List<Trial>();
        for (var round = 1; round <= rounds; round++)
        {
            string[] order = [.. Labels];
            _random.Shuffle(order);
            foreach (var label in order)
            {
                trials.Add(new Trial(Feel(label, TrialSeconds), label) { Round = round });
            }
        }

        return trials;
    }

    public EegClip Feel(string label, int seconds)
    {
        var alphaMicrovolts = label == "calm" ? 12 : 4;
        var noise = new double[Montage.Epoc.Count];
        var microvolts = new List<float>();
        for (var sample = 0; sample < seconds * EegWindow.RateHz; sample++)
        {
            var alpha = alphaMicrovolts * Math.Sin(Math.Tau * AlphaHz * sample / EegWindow.RateHz);
            for (var channel = 0; channel < noise.Length; channel++)
            {
                // The engine refuses white noise, so each value keeps most of the last one, as EEG does.
                noise[channel] = (0.95 * noise[channel]) + (14 * (_random.NextDouble() - 0.5));
                microvolts.Add((float)(noise[channel] + alpha));
            }
        }

        return new EegClip(Montage.Epoc, [.. microvolts]);
    }
}
