using System.CommandLine;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Copies;
using EdgeEmo.Installing;

namespace EdgeEmo.Cli;

internal static class StickKeyCommand
{
    public static Command Create()
    {
        var renew = new Option<bool>("--new") { Description = "Replace the key, so that the old sticks get no more" };
        var off = new Option<bool>("--off") { Description = "Forget the key, so that no stick gets anything" };
        var command = new Command(
            "stick-key",
            "Have the installed service copy its recordings to USB sticks, and print their key file"
        )
        {
            renew,
            off,
        };
        var root = new RootFlag(command);
        command.SetAction(
            (parsed, _) =>
                parsed.GetValue(renew) && parsed.GetValue(off)
                    ? throw new InputException("--off does not go with --new.")
                    : RunAsync(root.MachineOf(parsed), parsed.GetValue(renew), parsed.GetValue(off))
        );
        return command;
    }

    private static async Task RunAsync(Machine machine, bool renews, bool switchesOff)
    {
        var draft = new SettingsDraft(machine);
        if (switchesOff || renews || draft.StickKey is null)
        {
            var wanted = switchesOff ? null : SetupCommand.MadeUpSecret();
            draft.SetStickKey(wanted);
            if (draft.StickKey?.Text != wanted)
            {
                throw draft.Load().Table("copies").Error("stick_key", "would still hold. Remove it there.");
            }
        }

        var hasChanged = draft.Store();
        if (draft.StickKey is { } key)
        {
            Console.WriteLine(key.Text);
            Console.Error.WriteLine(
                $"Save that line as {StickKey.FileName} at the top of a FAT32 or exFAT stick, or download the file "
                    + "under Study on the page. Any stick that has it gets every recording."
            );
        }
        else
        {
            Console.Error.WriteLine("No stick gets anything.");
        }

        // The daemon shows a stick's light and the key's file, and reads the key only as it starts.
        if (hasChanged && SetupCommand.IsRunning(machine))
        {
            await SetupCommand.SystemctlAsync("try-restart", "edgeemo");
        }
    }
}
