using System.Numerics;

namespace EdgeEmo.Core.Signal;

/// <summary>
/// Tells whether one channel is noise, by its power between the mains frequencies as a share of its slow power. White
/// noise has about 0.3. An Emotiv filters that band away, and stays below 0.02. Other amplifiers leave their own hiss
/// there, and a single second of their EEG can look like noise. So a channel whose last seconds have steadily lain
/// between the two is allowed more.
/// </summary>
internal struct NoiseFloor
{
    private const float UsualLimit = 0.06f;
    private const float HissingLimit = 0.22f;
    private const float LeastHiss = 0.02f;
    private const float GreatestHiss = 0.11f;

    // Of the last eight seconds.
    private const int SecondsWithHiss = 6;
    private const int SecondsBelowNoise = 5;

    // A bit for each second, the newest lowest.
    private byte _withHiss;
    private byte _belowNoise;

    /// <summary>Of the last second that was added.</summary>
    public bool IsNoise { get; private set; }

    public void Add(float topPower, float lowPower)
    {
        _withHiss = (byte)((_withHiss << 1) | (topPower > LeastHiss * lowPower ? 1 : 0));
        _belowNoise = (byte)((_belowNoise << 1) | (topPower < GreatestHiss * lowPower ? 1 : 0));
        var isHissing =
            BitOperations.PopCount(_withHiss) >= SecondsWithHiss
            && BitOperations.PopCount(_belowNoise) >= SecondsBelowNoise;
        IsNoise = topPower > (isHissing ? HissingLimit : UsualLimit) * lowPower;
    }
}
