using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Readings;

/// <summary>
/// Closed eyes raise alpha at the back of the head. This weighs how far it has risen above the wearer's own level with
/// open eyes, and how far it stands out from the bands beside it, which needs no such level.
/// </summary>
internal sealed class EyesMeter(Montage montage)
{
    /// <summary>On the map of <see cref="Electrode"/>: the P row and all behind it, and TP9 and TP10.</summary>
    private const double BehindY = -0.33;

    /// <summary>This gives a half-life of 3 s.</summary>
    private const float Smoothing = 0.206f;

    private const int SettlingSeconds = 3;
    private const int BridgedSeconds = 2;
    private const int BaselineSeconds = 120;

    /// <summary>With closed eyes the baseline follows this many times more slowly.</summary>
    private const int ClosedSlowing = 10;

    // All are natural logarithms of power.
    private const float UsualProminence = 0.7f;
    private const float ProminenceWeight = 0.6f;
    private const float ClosedFrom = 0.55f;
    private const float OpenBelow = 0.35f;

    private static readonly Band AboveAlpha = new("above alpha", 14, 25);

    private readonly int[] _channels = [.. Enumerable.Range(0, montage.Count).Where(i => montage[i].Y <= BehindY)];
    private float _level;
    private float _prominence;
    private float _openLevel;
    private int _seconds;
    private int _missedSeconds;
    private bool _isClosed;

    private EyeState? State =>
        _seconds < SettlingSeconds || _missedSeconds > BridgedSeconds ? null
        : _isClosed ? EyeState.Closed
        : EyeState.Open;

    public void Reset()
    {
        _seconds = 0;
        _isClosed = false;
    }

    /// <param name="badChannels">All bits are set for a second that is not usable.</param>
    public EyeState? Observe(PowerSpectra spectra, ulong badChannels)
    {
        var alpha = 0f;
        var beside = 0f;
        var count = 0;
        foreach (var channel in _channels)
        {
            if (!badChannels.Has(channel))
            {
                alpha += LogDensity(spectra, Band.Alpha, channel);
                beside += (LogDensity(spectra, Band.Theta, channel) + LogDensity(spectra, AboveAlpha, channel)) / 2;
                count++;
            }
        }

        if (count == 0 || !float.IsFinite(alpha + beside))
        {
            _missedSeconds = Math.Min(_missedSeconds + 1, BridgedSeconds + 1);
            return State;
        }

        _missedSeconds = 0;
        Follow(level: (alpha - (beside / 2)) / count, prominence: (alpha - beside) / count);
        return State;
    }

    private static float LogDensity(PowerSpectra spectra, Band band, int channel) =>
        MathF.Log(spectra.PowerIn(band, channel) / (float)(band.HighHz - band.LowHz));

    private void Follow(float level, float prominence)
    {
        _seconds = Math.Min(_seconds + 1, BaselineSeconds);
        var smoothing = Math.Max(Smoothing, 1f / _seconds);
        _level += smoothing * (level - _level);
        _prominence += smoothing * (prominence - _prominence);
        _openLevel += (level - _openLevel) / (_isClosed ? ClosedSlowing * _seconds : _seconds);
        var evidence = _level - _openLevel + (ProminenceWeight * (_prominence - UsualProminence));
        _isClosed = evidence > (_isClosed ? OpenBelow : ClosedFrom);
    }
}
