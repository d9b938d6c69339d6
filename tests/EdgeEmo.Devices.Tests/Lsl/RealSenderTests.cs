using System.Net;
using EdgeEmo.Core;
using EdgeEmo.Devices.Lsl;
using EdgeEmo.Devices.Lsl.Inlets;
using EdgeEmo.Devices.Lsl.Protocol;
using EdgeEmo.Devices.Network;

namespace EdgeEmo.Devices.Tests.Lsl;

/// <summary>Streams laid out as the source code and manuals of real senders describe them.</summary>
public sealed class RealSenderTests
{
    private const string Epoc = "AF3,F7,F3,FC5,T7,P7,O1,O2,P8,T8,FC6,F4,F8,AF4";
    private const string Muse = "TP9,AF7,AF8,TP10";
    private const string Cyton = "Fp1,Fp2,C3,C4,P7,P8,O1,O2";

    [Theory]
    [InlineData("Muse", "EEG", Muse + ",Right AUX", "microvolts", null, Muse, 0)]
    [InlineData("Muse-1 (00:55) EEG", "EEG", Muse + ",Secondary Timestamp", "microvolts", null, Muse, 0)]
    [InlineData("obci_eeg1", "EEG", ",,,,,,,", "", Cyton, Cyton, 0)]
    [InlineData("EmotivDataStream-EEG", "EEG", "Timestamp,Counter,Interpolate," + Epoc + ",Markers", "", null, Epoc, 3)]
    [InlineData("Epoc X", "EEG", Epoc, "microvolts", null, Epoc, 0)]
    [InlineData("openvibeSignal", "signal", "cz,T3", "unknown", null, "Cz,T7", 0)]
    [InlineData("my_obci_EXG", "EXG", "EEG C3-REF,EEG.C4,CQ_C3", "", null, "C3,C4", 0)]
    [InlineData("brainflow", "eeg", ",,,", "", "-,O1,O2", "O1,O2", 1)]
    [InlineData("Only some", "EEG", Epoc, "uV", "F3,F7", "F7,F3", 1)]
    public void ItsElectrodesAreFound(
        string name,
        string type,
        string labels,
        string unit,
        string? given,
        string electrodes,
        int first
    )
    {
        var info = LslBench.Eeg(name, labels, unit) with { Type = type };
        var others = new[]
        {
            info with
            {
                Type = "PPG",
                RateHz = 64,
            },
            info with
            {
                Name = "band powers",
                RateHz = 0,
            },
            info with
            {
                Name = "ours",
                SourceId = LslInfo.OwnSourcePrefix,
            },
        };
        Assert.Equal(info, Assert.Single(Choose([.. others, info]).Candidates).Info);
        Assert.Equal(info, Assert.Single(Choose([.. others, info], name.ToUpperInvariant()).Candidates).Info);

        var channels = new ChannelChoice(info.EveryChannel, given?.Split(','));
        Assert.Equal(electrodes.Split(','), channels.Montage.Names);
        var picked = channels.Pick([.. Enumerable.Range(0, info.ChannelCount).Select(channel => (double)channel)]);
        Assert.Equal(Enumerable.Range(first, picked.Length).Select(channel => (float)channel), picked.ToArray());
    }

    [Theory]
    [InlineData("Volts", 2e6)]
    [InlineData("mV", 2e3)]
    [InlineData("\u00B5V", 2)]
    [InlineData("counts", 2)]
    public void ValuesBecomeMicrovolts(string unit, float microvolts)
    {
        var channels = new ChannelChoice(LslBench.Eeg(unit: unit).EveryChannel, given: null);
        Assert.Equal([microvolts, float.NaN], channels.Pick([2, 1e300]).ToArray());
        Assert.Equal(unit == "counts", channels.IsUnitAssumed);
    }

    [Fact]
    public void TooManyNamesAreRefused()
    {
        var refusal = Assert.Throws<InputException>(() => new ChannelChoice(LslBench.Eeg().Channels, Muse.Split(',')));
        Assert.Contains("4 names, but it has 2 channels", refusal.Message);
    }

    [Fact]
    public void WithNoneOrSeveralItListsWhatItSees()
    {
        LslInfo[] two = [LslBench.Eeg("Ann"), LslBench.Eeg("Bob\n")];
        Assert.Matches("^Several.*'Ann'.*2 channels at 128 Hz.*'Bob\\?'.*lsl:NAME", Choose(two).Problem);
        Assert.Matches("^No LSL stream is named 'Cy'.*'Ann'.*'Bob.*lsl.scope", Choose(two, "Cy").Problem);
        Assert.Contains("No stream answers", Choose([]).Problem);
    }

    [Fact]
    public void AnotherHeadNeverTakesThePlaceOfOneThatHasGone()
    {
        var ann = LslBench.Eeg("Muse") with { Hostname = "ann", SourceId = "1" };
        var bob = ann with { Hostname = "bob" };
        Assert.Contains("'Muse' has gone", Choose([bob], earlier: ann).Problem);
        var restarted = ann with { SourceId = "2" };
        Assert.Equal(restarted, Assert.Single(Choose([bob, restarted], earlier: ann).Candidates).Info);
    }

    private static StreamChoice Choose(LslInfo[] seen, string? name = null, LslInfo? earlier = null) =>
        StreamChoice.OfEeg(
            [.. seen.Select(info => new FoundStream(info, IPAddress.Loopback))],
            new LslOptions(new LslNetwork(), name),
            earlier
        );
}
