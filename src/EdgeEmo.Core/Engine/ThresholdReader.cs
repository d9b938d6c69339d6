using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Engine;

/// <summary>
/// The method before any calibration: arousal is the fall of alpha power at the back of the head below the wearer's own
/// baseline.
/// </summary>
internal sealed class ThresholdReader(Montage montage, EngineOptions options) : IEmotionReader
{
    private const int FirstBaselineSeconds = 8;

    // In natural logarithms of power. The cuts lie halfway between the centres, at about a quarter more or less alpha.
    private const float LevelSpacing = 0.5f;
    private const float LevelDeviation = 0.3f;
    private const float FullScale = 0.72f;
    private const float LargestFall = 3;

    // Keeps the logarithm of a flat channel's power finite.
    private const float LeastPower = 1e-6f;

    private const double BehindEarsY = -0.1;

    private static readonly string[] BackOfHead = ["P7", "P8", "O1", "O2"];

    private readonly int[] _channels =
    [
        .. BackOfHead
            .Select(Electrode.Named)
            .Select(wanted => Enumerable.Range(0, montage.Count).MinBy(channel => montage[channel].DistanceTo(wanted)))
            .Distinct(),
    ];

    private readonly float _retention = options.RetentionFor(method: null);

    public string Method => MethodCatalog.Threshold;

    public Trust Trust => Trust.Uncalibrated;

    public IReadOnlyList<string> Labels { get; } = ["quiet", "neutral", "aroused"];

    public IReadOnlyList<string> Notes
    {
        get
        {
            if (BackOfHead.All(name => montage.IndexOf(name) >= 0))
            {
                return [];
            }

            var wanted = string.Join(", ", BackOfHead);
            var nearest = string.Join(", ", _channels.Select(channel => montage.Names[channel]));
            var note = $"{Method} reads alpha at {wanted}; on this montage it takes the nearest, {nearest}.";
            if (_channels.All(channel => montage[channel].Y > BehindEarsY))
            {
                note += " None lies at the back of the head, so its arousal means little: calibrate instead.";
            }

            return [note];
        }
    }

    public void Reset() { }

    public SignalGrade Observe(SignalJudge judge, bool isSettled, ref EngineMemory memory)
    {
        if (judge.Grade != SignalGrade.Usable || !isSettled)
        {
            return judge.Grade;
        }

        // Each electrode has its own baseline, so that losing one does not read as a change of mood.
        var fall = 0f;
        var sources = 0;
        for (var place = 0; place < _channels.Length; place++)
        {
            if (!judge.BadChannels.Has(_channels[place]))
            {
                fall += FallBelow(ref memory.Baselines[place], judge.Meter.Bands.AlphaPower[_channels[place]]);
                sources++;
            }
        }

        var wholeHeadFall = FallBelow(ref memory.Baselines[BackOfHead.Length], MeanAlphaPower(judge));
        memory.Sums[0] = (memory.Sums[0] * _retention) + (sources > 0 ? fall / sources : wholeHeadFall);
        memory.Weight = (memory.Weight * _retention) + 1;
        memory.BaselineSeconds = Math.Min(memory.BaselineSeconds + 1, FirstBaselineSeconds);
        return SignalGrade.Usable;
    }

    public bool TryRead(in EngineMemory memory, ref EmotionState state)
    {
        if (memory.BaselineSeconds < FirstBaselineSeconds || memory.Weight == 0)
        {
            return false;
        }

        var fall = Math.Clamp(memory.Sums[0] / memory.Weight, -LargestFall, LargestFall);

        // Each level is a normal distribution of the fall. These are the outer two's odds against the middle one.
        var odds = LevelSpacing / (LevelDeviation * LevelDeviation);
        var quiet = MathF.Exp(odds * (-fall - (LevelSpacing / 2)));
        var aroused = MathF.Exp(odds * (fall - (LevelSpacing / 2)));
        var total = quiet + 1 + aroused;
        LabelScores scores = default;
        scores[0] = quiet / total;
        scores[1] = 1 / total;
        scores[2] = aroused / total;
        state = state with { Scores = scores, Arousal = MathF.Tanh(fall / FullScale) };
        return true;
    }

    private float MeanAlphaPower(SignalJudge judge)
    {
        var sum = 0f;
        var count = 0;
        for (var channel = 0; channel < montage.Count; channel++)
        {
            if (!judge.BadChannels.Has(channel))
            {
                sum += judge.Meter.Bands.AlphaPower[channel];
                count++;
            }
        }

        return sum / count;
    }

    private float FallBelow(ref Baseline baseline, float power)
    {
        var logPower = MathF.Log(power + LeastPower);
        baseline.Seconds = Math.Min(baseline.Seconds + 1, (float)Math.Max(options.BaselineSeconds, 1));
        baseline.LogPower += (logPower - baseline.LogPower) / baseline.Seconds;
        return baseline.LogPower - logPower;
    }
}
