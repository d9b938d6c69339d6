using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Emotiv;
using EdgeEmo.Devices.Emotiv.Usb;

namespace EdgeEmo.Devices.Tests.Emotiv;

public sealed class DongleSourceTests : IDisposable
{
    private readonly ScriptedBus _bus = new();

    public void Dispose() => _bus.Dispose();

    [Fact]
    public void NamesEachFaultOnceAndRecoversFromAll()
    {
        _bus.IsPermitted = false;
        var sink = _bus.Idle(3)
            .Plug()
            .Idle(3)
            .Then(() => _bus.IsPermitted = true)
            .Idle(50)
            .Send(Headset.Noise(600))
            .Send(Headset.Epoc.Reports(0, 200))
            .Idle(50)
            .Send(Headset.EpocPlus.Reports(0, 200))
            .Unplug()
            .Idle(3)
            .Plug()
            .Send(Headset.Epoc.Reports(0, 200))
            .Run(new KeepingSink());

        Assert.Equal(
            [
                Connection.NoDongle,
                Connection.NoPermission,
                Connection.HeadsetOff,
                Connection.UnknownKey,
                Connection.Streaming,
                Connection.HeadsetOff,
                Connection.Streaming,
                Connection.NoDongle,
                Connection.Streaming,
            ],
            sink.Connections
        );
        var messages = sink
            .Statuses.Where(status => status.Connection != Connection.Streaming)
            .Select(status => status.Message)
            .ToList();
        Assert.Equal((6, 4), (messages.Count, messages.Distinct().Count()));
        Assert.Contains($"/dev/{Headset.Serial}", messages[1]);
        Assert.Equal((3, 600, 0), (sink.Formats.Count, sink.Samples.Count, _bus.OpenLinks));
    }

    [Fact]
    public void ReadsTheFeatureReportAgainWhenItDescribedTheHeadsetBefore()
    {
        _bus.Feature = Convert.FromHexString("00203006ff0740aaaaaaaa2b010001100010");
        var sink = _bus.Plug()
            .Send(Headset.NewEpocX.Reports(0, 100))
            .Then(() => _bus.Feature = Convert.FromHexString("00" + Headset.FeatureHex))
            .Send(Headset.NewEpocX.Reports(100, 400))
            .Run(new KeepingSink());
        Assert.Equal("EPOC X", sink.Last.Model);
        Assert.Equal(Enumerable.Range(0, 500), Headset.NewEpocX.Numbers(sink));
    }

    [Fact]
    public void TheClockShowsLossOfMoreThanACycle()
    {
        var sink = _bus.Plug()
            .Send(Headset.Epoc.Reports(0, 100))
            .Idle(5)
            .Send(Headset.Epoc.Reports(250, 100))
            .Run(new KeepingSink());
        Assert.Single(sink.Formats);
        Assert.Equal([(100, 150)], sink.Gaps);
    }

    [Fact]
    public void AReportIdInFrontIsRemovedAndOtherLengthsAreIgnored()
    {
        var reports = Headset.Epoc.Reports(0, 100).SelectMany(report => new byte[][] { [0, .. report], [1, 2, 3] });
        Assert.Equal(Enumerable.Range(0, 100), Headset.Epoc.Numbers(_bus.Plug().Send(reports).Run(new KeepingSink())));
    }

    [Fact]
    public void TheSerialPicksAmongDongles()
    {
        var sink = _bus.Plug("SN1111")
            .Idle(2)
            .Plug()
            .Send(Headset.Epoc.Reports(0, 50))
            .Run(new KeepingSink(), new DongleOptions { Serial = $" {Headset.Serial.ToLowerInvariant()} " });
        Assert.Contains("found 'SN1111'", sink.Statuses[0].Message);
        Assert.Equal([$"/dev/{Headset.Serial}-eeg"], _bus.Opened);
        Assert.Equal(50, sink.Samples.Count);
    }

    [Fact]
    public void TheSerialStandsInForOneThatCannotBeRead() =>
        Assert.Equal(
            50,
            _bus.Plug(null)
                .Send(Headset.Epoc.Reports(0, 50))
                .Run(new KeepingSink(), new DongleOptions { Serial = Headset.Serial })
                .Samples.Count
        );

    [Fact]
    public void AHeadsetOnItsCableIsNoDongle()
    {
        Assert.Contains("only charges", _bus.Plug("SN1111", "EPOC+").Run(new KeepingSink()).Last.Message);
        Assert.Empty(_bus.Opened);
    }

    [Fact]
    public void AnUnknownModelListsTheChoices() =>
        Assert.Contains(
            "epoc or insight",
            Assert
                .Throws<InputException>(() =>
                    new DongleSource(new DongleOptions { Model = "muse" }, TimeProvider.System)
                )
                .Message
        );

    [Fact]
    public async Task ARealNodeGivesReportsTimesOutAndReportsItsEnd()
    {
        using var folder = new TempFolder();
        (await ProcessResult.RunAsync(Prerequisite.Program("mkfifo"), folder.File("node"))).Succeeded();
        using var writer = new FileStream(
            folder.File("node"),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.ReadWrite,
            bufferSize: 0
        );
        using var link = new HidrawLink(folder.File("node"));
        var buffer = new byte[64];

        Assert.Equal(0, link.Read(buffer, TimeSpan.FromMilliseconds(10)));
        writer.Write(Headset.Epoc.Report(7));
        Assert.Equal(Headset.Epoc.Report(7), buffer[..link.Read(buffer, TimeSpan.FromSeconds(30))]);
        Assert.Equal(0, link.ReadFeatureReport(buffer));

        // More than one batch, and the end comes only after the last report.
        var waiting = Headset.Epoc.Reports(8, 100).ToList();
        waiting.ForEach(report => writer.Write(report));
        writer.Close();
        Assert.All(waiting, report => Assert.Equal(report, buffer[..link.Read(buffer, TimeSpan.FromSeconds(30))]));
        Assert.Throws<IOException>(() => link.Read(buffer, TimeSpan.FromSeconds(30)));
    }
}
