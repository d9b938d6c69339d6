using System.Text;
using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Network;

namespace EdgeEmo.Devices.Osc;

/// <summary>
/// Understands the messages of the app Mind Monitor, which passes on a Muse's EEG. They have no counter, so loss shows
/// only as a lasting lag behind the clock.
/// </summary>
internal sealed class MindMonitor : IOscListener
{
    public const double UsualRateHz = 256;

    private const int MaxChannels = 64;

    private static readonly string[] MuseElectrodes = ["TP9", "AF7", "AF8", "TP10"];

    private readonly ChannelChoice _channels;
    private readonly LiveDelivery _delivery;
    private readonly TimeProvider _clock;
    private readonly Action _onDrop;
    private readonly Action<string> _onMarker;
    private readonly LagWatch _lag;

    public MindMonitor(
        OscOptions options,
        LiveDelivery delivery,
        TimeProvider clock,
        Action onDrop,
        Action<string> onMarker
    )
    {
        _channels = ChannelsOf(options.Channels);
        _delivery = delivery;
        _clock = clock;
        _onDrop = onDrop;
        _onMarker = onMarker;
        _lag = new LagWatch(options.RateHz);
        delivery.Expect(new StreamFormat(_channels.Montage, options.RateHz), "Muse by OSC", isExperimental: true);
    }

    /// <param name="names">For the values of a message in order, where they are not a Muse's.</param>
    public static ChannelChoice ChannelsOf(IReadOnlyList<string>? names)
    {
        var unnamed = Enumerable.Repeat("", MaxChannels - MuseElectrodes.Length);
        return new ChannelChoice(
            [.. MuseElectrodes.Concat(unnamed).Select(name => new ChannelDescription(name))],
            names
        );
    }

    public void OnMessage(ReadOnlySpan<byte> address, ReadOnlySpan<double> numbers)
    {
        if (address.EndsWith("/muse/eeg"u8))
        {
            OnSample(numbers);
        }
        else if (address.StartsWith("/Marker/"u8))
        {
            _onMarker(Encoding.UTF8.GetString(address[1..]));
        }
    }

    private void OnSample(ReadOnlySpan<double> microvolts)
    {
        if (microvolts.Length < _channels.Montage.Count)
        {
            _onDrop();
            return;
        }

        if (!_delivery.IsStreaming)
        {
            _lag.Reset();
        }

        _delivery.Deliver(_channels.Pick(microvolts), _lag.LostBefore(_clock.Seconds()));
    }
}
