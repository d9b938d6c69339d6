using EdgeEmo.Core;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Daemon.Sources;
using EdgeEmo.Daemon.Sources.Network;
using EdgeEmo.Daemon.Streams;
using EdgeEmo.Devices.Lsl;
using EdgeEmo.Devices.Lsl.Outlets;
using EdgeEmo.Devices.Lsl.Protocol;

namespace EdgeEmo.Tests.Streams;

public sealed class StreamSettingsTests
{
    [Theory]
    [InlineData("source.from = 'lsl:'", "no name")]
    [InlineData("source = { from = 'lsl', rate_hz = 10 }", "from 64 to 2048")]
    [InlineData("source.from = 'osc://5000'", "ADDRESS:PORT")]
    [InlineData("source = { from = 'osc://127.0.0.1:5000', channels = ['a', 'b'] }", "10-10 electrodes")]
    [InlineData("lsl.scope = 'site'", "\"machine\" or \"network\"")]
    [InlineData("lsl.peers = ['127.0.0.2']", "needs lsl.scope")]
    [InlineData("lsl = { scope = 'Network', peers = ['10.5'] }", "IPv4 address")]
    [InlineData("osc.send = 'laptop'", "HOST:PORT")]
    [InlineData("osc.send = '0.0.0.0:9000'", "HOST:PORT")]
    public void AMistakeIsNamedWithItsLine(string text, string remedy)
    {
        var refusal = Assert.Throws<InputException>(() => DaemonHost.Configure(ConfigFile.Parse(text)));
        Assert.Contains("line 1", refusal.Message);
        Assert.Contains(remedy, refusal.Message);
    }

    [Fact]
    public void ByDefaultNoPartWithASocketExists()
    {
        Type[] parts = [typeof(LslPublisher), typeof(LslMarkers), typeof(OscPublisher)];
        IEnumerable<Type> PartsWith(string config) =>
            parts.Intersect(DaemonHost.Configure(ConfigFile.Parse(config)).Select(service => service.ServiceType));

        Assert.Empty(PartsWith(""));
        Assert.Equal(parts, PartsWith("lsl = { publish = true, markers = 'Task' }\nosc.send = '[::1]:9000'"));
    }

    [Fact]
    public async Task DoctorSaysWhatItFinds()
    {
        using var ports = new PortBlock();
        var config = ConfigFile.Parse($"source.from = 'LSL: head'\nlsl = {{ port = {ports.Port}, publish = true }}");
        var lsl = LslSettings.Read(config) with { Markers = "Task" };
        var clock = new TestClock();
        var results = await StreamChecks.RunAsync(lsl, OscTarget.Parse($"127.0.0.1:{ports.Port}"), clock);
        Assert.Equal(
            [("lsl_markers", Outcome.Warning), ("lsl_out", Outcome.Ok), ("osc_out", Outcome.Ok)],
            results.Select(result => (result.Check, result.Outcome))
        );

        using var sender = new LslSender(new LslNetwork(false, ports.Port), clock, () => { });
        var outlet = sender.Add(
            new LslInfo("Head", "EEG", 2, LslFormat.Int16, 250) { Channels = [new("C3"), new("C4")] }
        );
        var examination = new SourceExamination(new Machine(), clock, Capture: null);
        var examining = Task.Run(() => SourceSettings.Read(config).Kind.Examine(examination));
        await Wait.UntilAsync(() => outlet.Readers > 0, "doctor to read the stream");
        outlet.Push(1, [1, 2]);
        outlet.Flush();
        var found = Assert.Single(await examining.WaitAsync(Wait.Deadline));
        Assert.Equal(CheckResult.Ok("lsl", "LSL stream 'Head' sends C3 C4 at 250 Hz."), found);
    }
}
