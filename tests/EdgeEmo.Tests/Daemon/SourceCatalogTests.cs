using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Publishers;
using EdgeEmo.Daemon.Sources;
using EdgeEmo.Daemon.Sources.Dongle;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeEmo.Tests.Daemon;

public sealed class SourceCatalogTests
{
    private static readonly SourceEntry[] WithRadio = [RadioKind.Entry, .. SourceCatalog.All];

    [Theory]
    [InlineData("", typeof(DongleKind))]
    [InlineData("source.from = \" Dongle \"", typeof(DongleKind))]
    [InlineData("source.from = \"SIM\"", typeof(SimulatorKind))]
    [InlineData("source.from = \"/\"", typeof(FileKind))]
    [InlineData("source.from = \"radio\"", typeof(RadioKind))]
    public void TheSourceIsChosenByItsName(string config, Type kind) => Assert.IsType(kind, Read(config).Kind);

    [Fact]
    public void AnUnknownSourceIsRefusedWithEveryKindThatThereIs()
    {
        var refusal = Assert.Throws<InputException>(() => Read("source.from = \"/absent.edf\""));
        Assert.EndsWith(
            "must be radio, dongle, sim, lsl[:NAME], osc://ADDRESS:PORT or a recording, "
                + "and there is no file /absent.edf.",
            refusal.Message
        );
    }

    [Fact]
    public void ItsSettingsAreCheckedAlsoWhileAnotherSourceIsChosen()
    {
        Assert.IsType<SimulatorKind>(Read("source.from = \"sim\"\nradio.channel = 3").Kind);
        Assert.Contains("from 1 to 9", Assert.Throws<InputException>(() => Read("radio.channel = 10")).Message);
        Assert.Contains("'radio.channel'", Assert.Throws<InputException>(() => Read("radio.chanel = 3")).Message);
    }

    [Fact]
    public async Task ItsOwnStatusReachesTheHeadsetTopic()
    {
        var kind = Read("source.from = \"radio\"\nradio.channel = 3").Kind;
        await using var rig = new PipelineRig(kind.Create(TimeProvider.System, NullLogger.Instance));
        using var messages = rig.Get<MessageBus>().Subscribe("test", capacity: 64);
        await rig.StartAsync<HeadsetPublisher>();
        await rig.StartEegAsync();

        using var deadline = new CancellationTokenSource(Wait.Deadline);
        HeadsetMessage? headset = null;
        while (headset?.Message != "Nobody sends on channel 3.")
        {
            var message = await messages.NextAsync(deadline.Token);
            headset = message.Subtopic == Topics.Headset.Name ? Wire.Read<HeadsetMessage>(message.Payload.Span) : null;
        }

        Assert.Equal("no_sender", headset.Connection);
        Assert.False(headset.Connected);
    }

    [Fact]
    public void AKindWithNoCheckOfItsOwnIsAtLeastCreatedByDoctor()
    {
        var examination = new SourceExamination(new Machine(), TimeProvider.System, Capture: null);
        var sound = Assert.Single(Read("source.from = \"radio\"").Kind.Examine(examination));
        Assert.Equal(Outcome.Ok, sound.Outcome);
        Assert.Contains("radio channel 1", sound.Detail);

        var unreadable = Assert.Single(Read("source.from = \"/\"").Kind.Examine(examination));
        Assert.Equal(Outcome.Fault, unreadable.Outcome);
    }

    private static SourceSettings Read(string text)
    {
        var config = ConfigFile.Parse(text);
        var settings = SourceSettings.Read(config, WithRadio);
        config.RejectUnknownKeys();
        return settings;
    }

    /// <summary>All that a new kind of source needs.</summary>
    private sealed class RadioKind(int channel) : SourceKind, IEegSource
    {
        private const string Name = "radio";
        private const string NoSender = "no_sender";

        public static SourceEntry Entry { get; } = new(Name, Read) { OwnConnections = [NoSender] };

        public override string Description => $"radio channel {channel}";

        public string Kind => Name;

        public bool IsLive => true;

        public override IEegSource Create(TimeProvider clock, ILogger log) => this;

        public void Run(IEegSink sink, CancellationToken stop)
        {
            sink.Status(
                new HeadsetStatus
                {
                    Connection = Connection.HeadsetOff,
                    OwnConnection = NoSender,
                    Message = $"Nobody sends on channel {channel}.",
                }
            );
            stop.WaitHandle.WaitOne();
        }

        private static RadioKind? Read(string from, ConfigTable config)
        {
            var channel = config.Table(Name).Integer("channel", 1, 9) ?? 1;
            return from == Name ? new RadioKind(channel) : null;
        }
    }
}
