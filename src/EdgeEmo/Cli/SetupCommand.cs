using System.CommandLine;
using System.Security.Cryptography;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Web;
using EdgeEmo.Installing;

namespace EdgeEmo.Cli;

internal static class SetupCommand
{
    public static Command Create()
    {
        var passphrase = new Option<bool>("--passphrase") { Description = "Ask for a passphrase of your own" };
        var hotspot = new Option<bool>("--hotspot")
        {
            Description = "Also open a Wi-Fi hotspot whenever no known network is in reach",
        };
        var close = new Option<bool>("--close") { Description = "Undo it: close the page and the hotspot" };
        var command = new Command("setup", "Open the installed service's page to a phone, and print its QR code")
        {
            passphrase,
            hotspot,
            close,
        };
        var root = new RootFlag(command);
        command.SetAction(
            (parsed, _) =>
            {
                var (asks, wantsHotspot) = (parsed.GetValue(passphrase), parsed.GetValue(hotspot));
                if (parsed.GetValue(close) && (asks || wantsHotspot))
                {
                    throw new InputException("--close goes with neither --passphrase nor --hotspot.");
                }

                var machine = root.MachineOf(parsed);
                return parsed.GetValue(close) ? CloseAsync(machine) : OpenAsync(machine, asks, wantsHotspot);
            }
        );
        return command;
    }

    private static async Task OpenAsync(Machine machine, bool asksForPassphrase, bool wantsHotspot)
    {
        var draft = new SettingsDraft(machine);
        var madeUp = asksForPassphrase ? null : MadeUpSecret();
        if (asksForPassphrase)
        {
            draft.SetPassphrase(Passphrase.Of(HiddenInput.AskTwice("The page's new passphrase")));
        }

        OpenPage(draft, wantsHotspot);
        if (draft.Page!.Passphrase is null)
        {
            draft.SetPassphrase(Passphrase.Of(madeUp!));
        }
        else
        {
            madeUp = null;
        }

        if (wantsHotspot)
        {
            EnableHotspot(draft);
        }

        var hasChanged = draft.Store();

        // First, because only its hash is kept and the rest can fail.
        Console.WriteLine(
            madeUp is null
                ? "Without its link, the page asks for your passphrase. 'sudo edgeemo setup --passphrase' changes it."
                : $"Without its link, the page asks for this passphrase, which is shown only now: {madeUp}"
        );
        if (draft.Hotspot.IsEnabled)
        {
            Console.WriteLine(DescribeHotspot(draft.Hotspot, draft.Page!.Listen.Port));
        }

        if (IsRunning(machine))
        {
            // A restart would end a calibration, so it needs a reason.
            var isCurrent = !hasChanged && AccessToken.Load(DaemonFolder.Installed) is not null;
            if (wantsHotspot)
            {
                await SystemctlAsync("restart", "edgeemo-hotspot");
            }

            await SystemctlAsync(isCurrent ? "start" : "restart", "edgeemo");
            PageCommand.Run(draft.Load());
        }
        else
        {
            Console.WriteLine("The page opens when the service starts. 'sudo edgeemo page' then shows its link.");
        }
    }

    private static async Task CloseAsync(Machine machine)
    {
        var draft = new SettingsDraft(machine);
        draft.Close();
        RefuseIf(draft.IsPageOpen, draft, "web", "listen", "opens the page");
        RefuseIf(draft.Hotspot.IsEnabled, draft, "hotspot", "enabled", "opens the hotspot");
        if (draft.Store() && IsRunning(machine))
        {
            await SystemctlAsync("restart", "edgeemo", "edgeemo-hotspot");
        }

        Console.WriteLine("No other machine can open the page.");
    }

    private static void OpenPage(SettingsDraft draft, bool onEveryAddress)
    {
        bool IsOpen() => draft.IsPageOpen && (!onEveryAddress || PageLink.IsEverywhere(draft.Page!.Listen.Address));

        if (!IsOpen())
        {
            draft.OpenPage();
            RefuseIf(!IsOpen(), draft, "web", "listen", "keeps the page closed");
        }
    }

    private static void EnableHotspot(SettingsDraft draft)
    {
        draft.EnableHotspot();
        RefuseIf(!draft.Hotspot.IsEnabled, draft, "hotspot", "enabled", "keeps the hotspot off");
        if (draft.Hotspot.Password is null)
        {
            draft.SetHotspotPassword(MadeUpSecret());
        }
    }

    private static void RefuseIf(bool isOverruled, SettingsDraft draft, string table, string key, string effect)
    {
        if (isOverruled)
        {
            throw draft
                .Load()
                .Table(table)
                .Error(key, $"{effect}. Change it there, or in edgeemo.toml if it came from the card.");
        }
    }

    /// <summary>59 bits, in letters and digits that cannot be taken for one another.</summary>
    public static string MadeUpSecret()
    {
        var letters = RandomNumberGenerator.GetString("abcdefghjkmnpqrstuvwxyz23456789", length: 12);
        return string.Join('-', letters.Chunk(4).Select(group => new string(group)));
    }

    private static string DescribeHotspot(HotspotSettings hotspot, int port) =>
        $"With no known Wi-Fi in reach, join \"{hotspot.Name}\" with the password {hotspot.Password} "
        + $"and open http://{HotspotSettings.Address}:{port}/";

    public static bool IsRunning(Machine machine) => machine.Root == "/" && machine.Has("/run/systemd/system");

    public static async Task SystemctlAsync(params string[] arguments)
    {
        var answer = await new ChildProgram(TimeProvider.System).RunAsync(
            "systemctl",
            arguments,
            CancellationToken.None
        );
        if (answer.Error is { } error)
        {
            throw new IOException($"The settings are stored, but the service did not start. {error}");
        }
    }
}
