using EdgeEmo.Cli;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Installing;

namespace EdgeEmo.Fuzz.Targets;

/// <summary>The card's file, taken into a system in a folder. The daemon must be able to start afterwards.</summary>
internal sealed class CardTarget : IFuzzTarget
{
    public IEnumerable<byte[]> Seeds() =>
        new[]
        {
            "passphrase = \"words of my own\"\n[hotspot]\nenabled = true\npassword = 'another secret'\n",
            "device = \"desk\"\r\n[mqtt]\r\nbroker = \"mqtt://me:secret@hub:1883\"\r\n",
            "mqtt = { listen = \"0.0.0.0:1883\", password = \"secret\" }\nweb.listen = \"off\"\n",
            "[mqtt]\n# password = \"old\"\npassword = \"\"\"two\nlines\"\"\"\n[[lamp]]\ntype = 'wled'\ntopic = 'a'\n",
        }.Select(Inputs.Of);

    public void Parse(byte[] input)
    {
        var machine = FreshSystem(card: input);
        if (TakeIn(machine) is { } problem)
        {
            Finding.Unless(!machine.Has(ConfigFlags.InstalledConfig + ".d"), "A refused card has changed settings.");
            throw new InputException(problem);
        }

        // Each start reads the card again, now without its secrets.
        var later = TakeIn(machine);
        Finding.Unless(later is null, $"The card is refused at the next start: {later}");
        try
        {
            DaemonHost.Configure(ConfigFile.Load(machine.PathOf(ConfigFlags.InstalledConfig)));
        }
        catch (InputException refusal)
        {
            throw new InvalidOperationException("The card keeps the daemon from starting.", refusal);
        }
    }

    private static string? TakeIn(Machine machine) => new CardIntake(CardFile.Find(machine)!, machine).Run().Problem;

    private static Machine FreshSystem(byte[] card)
    {
        var root = Directory.CreateDirectory(Path.Combine(Inputs.Folder, "root"));
        root.Delete(recursive: true);
        var machine = new Machine(root.FullName);
        Directory.CreateDirectory(machine.PathOf("/etc/edgeemo"));
        Directory.CreateDirectory(machine.PathOf("/boot/firmware"));
        File.WriteAllText(machine.PathOf(ConfigFlags.InstalledConfig), "state_dir = 'state'");
        File.WriteAllBytes(machine.PathOf("/boot/firmware/edgeemo.toml"), card);
        return machine;
    }
}
