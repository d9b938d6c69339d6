using EdgeEmo.Core.Figures;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Devices.Lsl;
using EdgeEmo.Devices.Lsl.Outlets;
using EdgeEmo.Devices.Lsl.Protocol;
using EdgeEmo.Devices.Network;

namespace EdgeEmo.Daemon.Streams;

/// <summary>The five streams that the daemon offers, and what their channels hold.</summary>
internal sealed class OwnStreams : IDisposable
{
    private static readonly string[] NumberLabels = ["t", "valence", "arousal", "happiness", "confidence", "quality"];
    private static readonly string[] WordLabels = ["emotion", "reason", "trust", "match"];
    private static readonly int[] SignalPlaces =
    [
        .. FigureCatalog.All.Index().Where(entry => entry.Item.IsSignal).Select(entry => entry.Index),
    ];

    private readonly string _device;
    private readonly LslSender _sender;
    private readonly LslOutlet _states;
    private readonly LslOutlet _emotions;
    private readonly LslOutlet _markers;
    private readonly LslOutlet _signals;
    private LslOutlet? _eeg;
    private StreamFormat? _format;

    public OwnStreams(string device, LslNetwork network, TimeProvider clock, Action onDrop)
    {
        _device = device;
        _sender = new LslSender(network, clock, onDrop);
        try
        {
            _states = Add("States", LslFormat.Double64, 0, NumberLabels.Select(label => new ChannelDescription(label)));
            _emotions = Add("Emotions", LslFormat.String, 0, WordLabels.Select(label => new ChannelDescription(label)));
            _markers = Add("Markers", LslFormat.String, 0, [new ChannelDescription("marker")]);
            var signals = SignalPlaces.Select(place => new ChannelDescription(FigureCatalog.All[place].Name));
            _signals = Add("Signals", LslFormat.Float32, 0, signals);
        }
        catch
        {
            _sender.Dispose();
            throw;
        }
    }

    /// <summary>It exists once the electrodes are known. Other ones, or another rate, make it a new stream.</summary>
    public void OfferEeg(StreamFormat format)
    {
        if (!format.Montage.Equals(_format?.Montage) || format.RateHz != _format.RateHz)
        {
            _eeg?.Dispose();
            (_eeg, _format) = (null, null);
            var channels = format.Montage.Names.Select(name => new ChannelDescription(name, "microvolts", "EEG"));
            (_eeg, _format) = (Add("EEG", LslFormat.Float32, format.RateHz, channels), format);
        }
    }

    public void PushEeg(double stamp, in SampleFrame frame)
    {
        if (_eeg is null)
        {
            return;
        }

        Span<double> microvolts = stackalloc double[_eeg.Info.ChannelCount];
        for (var channel = 0; channel < microvolts.Length; channel++)
        {
            microvolts[channel] = frame.Microvolts[channel];
        }

        _eeg.Push(stamp, microvolts);
    }

    /// <summary>What is null in a state is NaN or empty here.</summary>
    public void PushState(double stamp, in LiveState live)
    {
        var state = live.State;
        ReadOnlySpan<double> numbers =
        [
            state.T,
            state.Valence ?? double.NaN,
            state.Arousal ?? double.NaN,
            state.Happiness ?? double.NaN,
            state.Confidence ?? double.NaN,
            state.Quality ?? double.NaN,
        ];
        _states.Push(stamp, numbers);
        _emotions.Push(
            stamp,
            state.Emotion ?? "",
            state.Reason is { } reason ? Wire.NameOf(reason) : "",
            Wire.NameOf(state.Trust),
            state.Match is { } match ? Wire.NameOf(match) : ""
        );
        PushSignals(stamp, state.Figures);
    }

    /// <summary>Sends it at once. False if nobody reads the markers.</summary>
    public bool SendMarker(double stamp, string text)
    {
        _markers.Push(stamp, text);
        _markers.Flush();
        return _markers.Readers > 0;
    }

    public void Flush() => _sender.Flush();

    public void Dispose() => _sender.Dispose();

    private void PushSignals(double stamp, in FigureValues figures)
    {
        Span<double> numbers = stackalloc double[SignalPlaces.Length];
        for (var channel = 0; channel < numbers.Length; channel++)
        {
            numbers[channel] = figures[SignalPlaces[channel]] ?? double.NaN;
        }

        _signals.Push(stamp, numbers);
    }

    private LslOutlet Add(string type, LslFormat format, double rateHz, IEnumerable<ChannelDescription> channels)
    {
        List<ChannelDescription> described = [.. channels];
        var info = new LslInfo($"EdgeEmo-{_device}-{type}", type, described.Count, format, rateHz)
        {
            SourceId = $"{LslInfo.OwnSourcePrefix}{_device}:{type}",
            Hostname = Environment.MachineName,
            Channels = described,
        };
        return _sender.Add(info);
    }
}
