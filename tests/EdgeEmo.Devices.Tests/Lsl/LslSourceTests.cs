using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Lsl;
using EdgeEmo.Devices.Lsl.Protocol;

namespace EdgeEmo.Devices.Tests.Lsl;

public sealed class LslSourceTests : IDisposable
{
    private readonly LslBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public Task EveryNumericFormatArrives() =>
        Task.WhenAll(
            Enum.GetValues<LslFormat>()
                .Except([LslFormat.String])
                .Select(async format =>
                {
                    var outlet = _bench.Sender.Add(LslBench.Eeg($"{format}", "Counter,O1,O2") with { Format = format });
                    using var source = _bench.Read(name: $"{format}");
                    await LslBench.WaitForReaderAsync(outlet);
                    LslBench.Send(outlet, first: -2, count: 2);
                    await source.WaitForSamplesAsync(2);
                    Assert.Equal(
                        [
                            [-1, 0],
                            [0, 1],
                        ],
                        source.Samples
                    );
                    Assert.Contains(
                        $"The LSL stream '{format}' has the electrodes O1 O2. Left out: 'Counter'.",
                        _bench.Notes
                    );
                })
        );

    [Fact]
    public async Task ItWaitsForItsSenderAndOutlastsSilenceAndRestart()
    {
        using var source = _bench.Read();
        Assert.Equal("no_stream", (await source.WaitForMessageAsync("No LSL stream of EEG")).OwnConnection);

        var outlet = _bench.Sender.Add(LslBench.Eeg());
        await LslBench.WaitForReaderAsync(outlet);
        LslBench.Send(outlet, first: 0, count: 10);
        outlet.Push(1000 + (10 / 128.0), [double.NaN, double.NaN]);
        LslBench.Send(outlet, first: 15, count: 10);
        await source.WaitForSamplesAsync(20);
        Assert.Equal([(10, 5)], source.Gaps);
        Assert.Equal(Connection.Streaming, source.Latest.Connection);

        _bench.Clock.Advance(TimeSpan.FromSeconds(3));
        Assert.Equal(5, (await source.WaitForMessageAsync("sends no EEG")).LostSamples);
        LslBench.Send(outlet, first: 400, count: 10);
        await source.WaitForSamplesAsync(30);

        outlet.Dispose();
        await source.WaitForMessageAsync("has gone");
        var restarted = _bench.Sender.Add(LslBench.Eeg(labels: "O1,O2,Cz"));
        await LslBench.WaitForReaderAsync(restarted);
        LslBench.Send(restarted, first: 0, count: 10);
        await source.WaitForSamplesAsync(40);
        Assert.Equal(["O1 O2", "O1 O2", "O1 O2 Cz"], source.Formats.Select(format => $"{format.Montage}"));
        Assert.Single(source.Gaps);
        Assert.Equal(0, _bench.Drops);
    }

    [Theory]
    [InlineData(",,", 128, "3 channels have no names")]
    [InlineData("O1,O2", 10, "Its rate is 10 Hz")]
    public async Task AStreamThatIsNoUsableEegIsExplained(string labels, double rateHz, string cause)
    {
        _bench.Sender.Add(LslBench.Eeg(labels: labels) with { RateHz = rateHz });
        using var source = _bench.Read();
        Assert.Equal(LslSource.UnusableStream, (await source.WaitForMessageAsync(cause)).OwnConnection);
    }

    [Fact]
    public async Task OnceWarmItAllocatesNothingAndAFloodIsDroppedAndCounted()
    {
        const int Allowed = 60 * 128;
        var outlet = _bench.Sender.Add(LslBench.Eeg());
        using var source = _bench.Read();
        source.KeepsSamples = false;
        await LslBench.WaitForReaderAsync(outlet);
        var allocated = new List<long>();
        for (var sent = 0; sent < Allowed; sent += 512)
        {
            LslBench.Send(outlet, sent, count: 512);
            await source.WaitForSamplesAsync(sent + 512);
            allocated.Add(source.AllocatedBytes);
        }

        Assert.Equal(allocated[2], allocated[^1]);

        LslBench.Send(outlet, Allowed, count: 100);
        await Wait.UntilAsync(() => _bench.Drops == 100, "the flood to be counted");
        Assert.Equal(Allowed, source.Count);
    }

    [Fact]
    public async Task ATriggerLineGivesAMarkerForEachChange()
    {
        var outlet = _bench.Sender.Add(new LslInfo("Triggers", "Markers", 1, LslFormat.Int32, 100));
        using var stop = new CancellationTokenSource(Wait.Deadline);
        var markers = new List<string>();
        void Keep(LslMarker marker)
        {
            markers.Add(marker.Text);
            if (marker.Text == "9")
            {
                stop.Cancel();
            }
        }

        var reader = new LslMarkerReader("triggers", _bench.Network, _bench.Clock, _bench.CountDrop);
        var reading = Task.Factory.StartNew(
            () => reader.Run(Keep, _ => { }, stop.Token),
            TaskCreationOptions.LongRunning
        );
        await LslBench.WaitForReaderAsync(outlet);
        Array.ForEach([0, 7, 7, 0, 7, 9], value => outlet.Push(1, [value]));
        outlet.Flush();
        await reading;
        Assert.Equal(["7", "7", "9"], markers);
    }
}
