using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Copies;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Tests.Outputs;

namespace EdgeEmo.Tests.Copies;

public sealed class StickLightTests : IDisposable
{
    public const string KeyLine = "copies.stick_key = \"twelve letters\"";

    private const string LampTopic = "wled/desk/api";

    private readonly OutputRig _rig = new(
        $"{KeyLine}\nrgb_led = {{ red = 1, green = 2, blue = 3 }}\nbuzzer.pin = 4\n"
            + "[[lamp]]\ntype = \"wled\"\ntopic = \"wled/desk\""
    );

    public StickLightTests() => _ = _rig.Get<CopyWatch>().StartAsync(CancellationToken.None);

    public void Dispose() => _rig.Dispose();

    [Fact]
    public void TheOutcomeShowsUntilTheStickIsPulled()
    {
        Note(_rig, "sda1.plugged", "copying");
        Assert.Equal(("BW", 0), Watch());
        Note(_rig, "sda1.plugged", "done");
        Assert.Equal(("GW", 3), Watch());
        Assert.Equal(("GW", 0), Watch());
        Note(_rig, "last", "done");
        Assert.Equal((".B", 0), Watch());

        Note(_rig, "sda1.plugged", "failed");
        Assert.Equal(("RW", 3), Watch());
        Note(_rig, "last", "failed");
        Assert.Equal((".B", 0), Watch());
    }

    [Fact]
    public void AnEarlyPullAndAStrangersStickEachGetOneNotice()
    {
        Note(_rig, "sda1.plugged", "copying");
        Note(_rig, "last", "failed");
        Assert.Equal((".R", 3), Watch());
        Note(_rig, "sda1.plugged", "refused");
        Assert.Equal((".BR", 2), Watch());
        Note(_rig, "last", "failed");
        Assert.Equal((".B", 0), Watch());
    }

    [Fact]
    public void ACueComesFirstAndAPauseKeepsTheLampOff()
    {
        Note(_rig, "sda1.plugged", "done");
        Assert.Contains("[[0,255,0]]", _rig.Sent(LampTopic)[^1]);
        _rig.Feed(OutputRig.Nothing(Core.Emotions.Reason.Calibrating));
        _rig.Get<CalibrationEvents>().Report(new(CalibrationPhase.Rest));
        Assert.Equal(".W", Watch().Colors);

        _rig.Get<CalibrationEvents>().Report(new(CalibrationPhase.Idle));
        _rig.Get<StatusFeed>().Update(status => status with { IsPaused = true });
        Assert.Equal("GW", Watch().Colors);
        Assert.Contains("\"on\":false", _rig.Sent(LampTopic)[^1]);
    }

    /// <summary>Makes it the only note, and lets the daemon find it.</summary>
    internal static void Note(OutputRig rig, string name, string phase)
    {
        var folder = Directory.CreateDirectory(rig.StateDir + CopyNotes.StickFolder);
        Array.ForEach(folder.GetFiles(), note => note.Delete());
        File.WriteAllText(Path.Combine(folder.FullName, name), $"{phase}\nA message.\n");
        rig.Pass(1000);
    }

    /// <summary>The LED's colours in alphabetical order, and the number of beeps, of the next five seconds.</summary>
    private (string Colors, int Beeps) Watch()
    {
        var seen = _rig.Watch(5000, () => (Color: _rig.Led, Beep: _rig.Board.Levels[4]));
        var beeps = Runs.Of([.. seen.Select(step => step.Beep)]).Count(run => run.Value);
        return (string.Concat(seen.Select(step => step.Color).Distinct().Order()), beeps);
    }
}
