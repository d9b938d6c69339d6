using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Emotiv.Protocol;

namespace EdgeEmo.Devices.Simulation;

/// <summary>
/// A wearer who feels whatever a calibration asks for. Its reports go through the dongle's own decoder.
/// </summary>
public sealed class SimulatedSource(int seed) : IEegSource
{
    private const int SamplesPerMood = 15 * SimulatedHead.RateHz;
    private static readonly Feeling[] DefaultMoods =
    [
        .. new[] { "calm", "excited", "sad", "stressed" }.Select(Feeling.Of),
    ];

    private readonly Lock _cueLock = new();
    private volatile Script _script = new(Held: null, Learnt: [], IsCalibrating: false);
    private volatile Feeling _feeling = Feeling.Rest;

    public string Kind => "sim";

    public bool IsLive => false;

    /// <summary>What the wearer feels in the latest sample; null at rest.</summary>
    public string? Mood => _feeling.Label;

    /// <summary>
    /// A trial's label, or null for a rest. With no label and no calibration,
    /// the wearer drifts through the moods of the last calibration, or the default four. Any thread may call this.
    /// </summary>
    public void Cue(string? label, bool isCalibrating)
    {
        lock (_cueLock)
        {
            var startsCalibration = isCalibrating && !_script.IsCalibrating;
            var learnt = startsCalibration ? [] : _script.Learnt;
            var held = Array.Find(learnt, mood => mood.Label == label);
            if (held is null && label is not null)
            {
                held = Feeling.Of(label);
                learnt = [.. learnt.TakeLast(Limits.Labels - 1), held];
            }

            _script = new Script(held, learnt, isCalibrating);
        }
    }

    public void Run(IEegSink sink, CancellationToken stop)
    {
        var headset = new SimulatedHeadset(seed);
        var decoder = new ReportDecoder(sink, new StatusReporter(sink)) { ModelName = "Simulated EPOC" };
        decoder.UseKeys(ReportKey.FromSerial(SimulatedHeadset.Serial), feature: null);
        for (var driftSamples = 0L; !stop.IsCancellationRequested; driftSamples++)
        {
            var script = _script;
            if (script.IsCalibrating)
            {
                driftSamples = 0;
            }

            _feeling = script.FeelingAt(driftSamples);
            if (headset.TryNext(_feeling, out var report))
            {
                decoder.Add(report);
            }
        }
    }

    private sealed record Script(Feeling? Held, Feeling[] Learnt, bool IsCalibrating)
    {
        public Feeling FeelingAt(long driftSamples)
        {
            if (Held is not null || IsCalibrating)
            {
                return Held ?? Feeling.Rest;
            }

            var moods = Learnt.Length > 0 ? Learnt : DefaultMoods;
            return moods[driftSamples / SamplesPerMood % moods.Length];
        }
    }
}
