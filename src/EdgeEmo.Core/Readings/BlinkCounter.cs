using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Readings;

/// <summary>
/// A blink is a large slow wave above both eyes at once. A look to the side moves them apart, and a loose electrode
/// moves only one. The sign is ignored, because it differs between amplifiers.
/// </summary>
internal sealed class BlinkCounter(Montage montage)
{
    private const float LeastMicrovolts = 35;

    /// <summary>The filtered wave swings back, which is no second blink.</summary>
    private const int DeafSamples = 60;

    private readonly ElectrodePair? _pair = ElectrodePair.FirstIn(
        montage,
        ("Fp1", "Fp2"),
        ("AF3", "AF4"),
        ("AF7", "AF8"),
        ("F7", "F8")
    );

    private int _deafSamples;

    /// <param name="slowWaves">One second from 1.5 to 6 Hz.</param>
    /// <param name="deadChannels">With either electrode among them there is no count.</param>
    public int? Count(EegWindow slowWaves, ulong deadChannels)
    {
        if (_pair is null || _pair.IsAmong(deadChannels))
        {
            return null;
        }

        var blinks = 0;
        for (var index = 0; index < EegWindow.RateHz; index++)
        {
            var sample = slowWaves.Sample(index);
            var (left, right) = (sample[_pair.Left], sample[_pair.Right]);
            var isLarge = Math.Min(left, right) > LeastMicrovolts || Math.Max(left, right) < -LeastMicrovolts;
            if (_deafSamples > 0)
            {
                _deafSamples--;
            }
            else if (isLarge)
            {
                blinks++;
                _deafSamples = DeafSamples;
            }
        }

        return blinks;
    }
}
