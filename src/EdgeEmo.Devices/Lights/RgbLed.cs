using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Devices.Lights;

/// <summary>Three pins that are each on or off, which gives seven colours.</summary>
public sealed class RgbLed(IBoard board, int redPin, int greenPin, int bluePin, bool isActiveLow) : IOutput<Rgb>
{
    /// <summary>
    /// Of the strongest channel. At this share calm, excited, happy, sad and stressed all look different.
    /// </summary>
    private const double LitShare = 0.6;

    private readonly PinGroup _pins = new(board, [redPin, greenPin, bluePin], isActiveLow);

    public void Show(Rgb value)
    {
        var least = Math.Max(1, LitShare * value.Peak);
        var red = value.Red >= least ? 0b001UL : 0;
        var green = value.Green >= least ? 0b010UL : 0;
        var blue = value.Blue >= least ? 0b100UL : 0;
        _pins.Show(red | green | blue);
    }

    public void Dispose() => _pins.Dispose();
}
