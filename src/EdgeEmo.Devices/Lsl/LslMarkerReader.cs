using EdgeEmo.Core;
using EdgeEmo.Devices.Lsl.Inlets;
using EdgeEmo.Devices.Lsl.Protocol;

namespace EdgeEmo.Devices.Lsl;

/// <param name="AtSeconds">On this machine's monotonic clock. Null where its stamp does not tell.</param>
internal readonly record struct LslMarker(string Text, double? AtSeconds);

/// <summary>Follows a stream of markers by its name, over restarts of its sender.</summary>
/// <param name="onDrop">Called for each packet that is malformed or oversized.</param>
internal sealed class LslMarkerReader(string name, LslNetwork network, TimeProvider clock, Action onDrop)
{
    /// <summary>Runs on the calling thread until it is stopped.</summary>
    /// <param name="onProblem">Told why no markers can come, and null once they can.</param>
    public void Run(Action<LslMarker> onMarker, Action<string?> onProblem, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                var (candidates, problem) = Look(stop);
                if (problem is null)
                {
                    Receive(candidates[0], onMarker, onProblem, stop);
                }

                onProblem(problem);
            }
            catch (InputException fault)
            {
                onDrop();
                onProblem($"The LSL stream {Names.Quote(name)} cannot be used. {fault.Message}");
            }
            catch (Exception failure) when (LslInlet.IsLoss(failure))
            {
                onProblem($"The LSL stream {Names.Quote(name)} has ended, or gives no connection.");
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                return;
            }
        }
    }

    public StreamChoice Look(CancellationToken stop)
    {
        using var resolver = new LslResolver(network, clock, onDrop);
        return StreamChoice.OfMarkers(resolver.Look(stop), name, network);
    }

    /// <summary>Null for a sample that marks nothing: empty text, or numbers that are all 0.</summary>
    private static string? TextOf(FeedReader feed, LslFormat format)
    {
        if (format == LslFormat.String)
        {
            return feed.Texts.ContainsAnyExcept("") ? string.Join(' ', feed.Texts) : null;
        }

        return feed.Numbers.ContainsAnyExcept(0) ? string.Join(' ', feed.Numbers.ToArray()) : null;
    }

    private void Receive(
        FoundStream stream,
        Action<LslMarker> onMarker,
        Action<string?> onProblem,
        CancellationToken stop
    )
    {
        using var inlet = LslInlet.Open(stream, clock, stop);
        using var senderClock = new SenderClock(stream, clock);
        var wasOpen = false;
        string? previous = null;
        while (true)
        {
            senderClock.ProbeIfDue();
            var hasSample = inlet.TryReceive();
            if (inlet.Feed.IsOpen && !wasOpen)
            {
                wasOpen = true;
                onProblem(null);
            }

            if (hasSample)
            {
                // A stream with a rate is a trigger line, which holds its value for many samples.
                var text = TextOf(inlet.Feed, stream.Info.Format);
                if (text is not null && (stream.Info.RateHz == 0 || text != previous))
                {
                    onMarker(new LslMarker(text, senderClock.SecondsOf(inlet.Feed.Stamp)));
                }

                previous = text;
            }
        }
    }
}
