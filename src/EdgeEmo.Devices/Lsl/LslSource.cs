using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Lsl.Inlets;
using EdgeEmo.Devices.Lsl.Protocol;
using EdgeEmo.Devices.Network;

namespace EdgeEmo.Devices.Lsl;

/// <summary>EEG from Lab Streaming Layer. It waits for its stream, says what it sees, and never gives up.</summary>
/// <param name="onDrop">Called for each packet or sample that is malformed, oversized or part of a flood.</param>
/// <param name="note">Told what was left out or assumed, once for each change.</param>
internal sealed class LslSource(LslOptions options, TimeProvider clock, Action onDrop, Action<string> note) : IEegSource
{
    public const string Name = "lsl";
    public const string SeveralStreams = "several_streams";
    public const string UnusableStream = "unusable_stream";
    public const int LowestRateHz = 64;

    /// <summary>After this long a silence, the sender may have begun a new stream beside the old one.</summary>
    private static readonly TimeSpan SearchAgainAfter = TimeSpan.FromSeconds(15);

    private LslInfo? _earlier;
    private string? _noted;

    public string Kind => Name;

    public bool IsLive => true;

    public static bool IsEegRate(double rateHz) => rateHz is >= LowestRateHz and <= Limits.RateHz;

    public void Run(IEegSink sink, CancellationToken stop)
    {
        var delivery = new LiveDelivery(sink, clock, onDrop);
        try
        {
            while (true)
            {
                Visit(Find(delivery, stop), delivery, stop);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The only way out.
        }
    }

    private static void Refuse(FoundStream stream, InputException fault, LiveDelivery delivery) =>
        delivery.Explain(UnusableStream, $"The {stream.Title} cannot be used. {fault.Message}");

    private FoundStream Find(LiveDelivery delivery, CancellationToken stop)
    {
        using var resolver = new LslResolver(options.Network, clock, onDrop);
        while (true)
        {
            var (candidates, problem) = StreamChoice.OfEeg(resolver.Look(stop), options, _earlier);
            if (problem is null)
            {
                return candidates[0];
            }

            delivery.Explain(candidates.Count == 0 ? LiveDelivery.NoStream : SeveralStreams, problem);
        }
    }

    private void Visit(FoundStream stream, LiveDelivery delivery, CancellationToken stop)
    {
        FeedReader? feed = null;
        try
        {
            if (Prepare(stream, LslInlet.Describe(stream, clock, stop), delivery) is { } channels)
            {
                using var inlet = LslInlet.Open(stream, clock, stop);
                feed = inlet.Feed;
                Receive(stream, inlet, channels, delivery);
            }
        }
        catch (InputException fault)
        {
            onDrop();
            Refuse(stream, fault, delivery);
        }
        catch (Exception failure) when (LslInlet.IsLoss(failure))
        {
            var message = feed is { IsOpen: true }
                ? $"The {stream.Title} has ended. Looking for it again."
                : $"The {stream.Title} answers, but gives no connection. Check the firewall of {stream.Address}.";
            delivery.Explain(LiveDelivery.NoStream, message);
        }
    }

    /// <summary>Null for a stream that is sound, but not EEG that the engine can take.</summary>
    private ChannelChoice? Prepare(FoundStream stream, LslInfo info, LiveDelivery delivery)
    {
        try
        {
            if (info.Format == LslFormat.String)
            {
                throw new InputException("It holds text. For markers, name it in lsl.markers.");
            }

            if (!IsEegRate(RateOf(info)))
            {
                throw new InputException(
                    $"Its rate is {RateOf(info):0.##} Hz, and EEG needs {LowestRateHz} to {Limits.RateHz}. "
                        + "If that is not its true rate, set source.rate_hz."
                );
            }

            var channels = new ChannelChoice(info.EveryChannel, options.Channels);
            delivery.Expect(new StreamFormat(channels.Montage, RateOf(info)), stream.Title);
            NoteChoices(stream, channels);
            return channels;
        }
        catch (InputException misfit)
        {
            Refuse(stream, misfit, delivery);
            return null;
        }
    }

    private void Receive(FoundStream stream, LslInlet inlet, ChannelChoice channels, LiveDelivery delivery)
    {
        var gaps = new FeedGaps(RateOf(stream.Info));
        var silent = $"The {stream.Title} sends no EEG. Check the headset at its sender.";
        using var senderClock = new SenderClock(stream, clock);
        while (true)
        {
            senderClock.ProbeIfDue();
            if (inlet.TryReceive())
            {
                _earlier = stream.Info;
                if (!delivery.IsStreaming)
                {
                    gaps.Reset();
                }

                var stamp = inlet.Feed.Stamp;
                delivery.Deliver(
                    channels.Pick(inlet.Feed.Numbers),
                    gaps.LostBefore(stamp),
                    senderClock.SecondsOf(stamp)
                );
            }

            var quiet = delivery.Quiet;
            if (quiet >= LiveDelivery.Silence)
            {
                delivery.Explain(null, silent);
            }

            if (quiet >= SearchAgainAfter)
            {
                return;
            }
        }
    }

    private double RateOf(LslInfo info) => options.RateHz ?? info.RateHz;

    private void NoteChoices(FoundStream stream, ChannelChoice channels)
    {
        var leftOut = channels.LeftOut.Count > 0 ? $" Left out: {ChannelChoice.Some(channels.LeftOut)}." : "";
        var unit = channels.IsUnitAssumed ? " It names no unit of voltage, so microvolts are assumed." : "";
        var text = $"The {stream.Title} has the electrodes {channels.Montage}.{leftOut}{unit}";
        if (text != _noted)
        {
            _noted = text;
            note(text);
        }
    }
}
