using System.CommandLine;
using System.Text;
using EdgeEmo.Copying;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Copies;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Cli;

internal static class CopyCommand
{
    public static Command Create()
    {
        var stick = new Option<string>("--stick")
        {
            Description = "To the stick that is mounted there, if it has the study's key file",
            HelpName = "DIR",
        };
        var remote = new Option<bool>("--remote") { Description = "To the rclone remote that copies.remote names" };
        var check = new Option<bool>("--check")
        {
            Description = "Copy nothing. Succeed if there is a key for sticks, and if any --stick has it",
        };
        var note = new Option<string>("--note")
        {
            Description = "Also leave the outcome in this file, for the daemon",
            HelpName = "FILE",
        };
        var command = new Command(
            "copy",
            "Make a checked copy of the closed recordings. The service does this by itself"
        )
        {
            stick,
            remote,
            check,
            note,
        };
        var flags = new ConfigFlags(command).With("--state-dir", "DIR", "state_dir", "The daemon's state folder");
        command.SetAction(parsed =>
        {
            var (folder, isCheck) = (parsed.GetValue(stick), parsed.GetValue(check));
            if (parsed.GetValue(remote) == (folder is not null || isCheck))
            {
                throw new InputException("Say where to: either --stick DIR or --remote. --check is for a stick.");
            }

            var config = flags.Load(parsed, ConfigFlags.InstalledConfig);
            if (isCheck)
            {
                CheckStick(config, folder);
                return 0;
            }

            return Report(folder is null ? ToRemote(config) : ToStick(config, folder), parsed.GetValue(note));
        });
        return command;
    }

    private static void CheckStick(ConfigTable config, string? folder)
    {
        var key = CopySettings.Read(config).Key
            ?? throw new InputException("Sticks get nothing, as there is no key. 'sudo edgeemo stick-key' makes one.");
        if (folder is not null)
        {
            StickKeyFiles.Check(folder, key);
        }
    }

    private static CopyStatus ToStick(ConfigTable config, string folder)
    {
        CheckStick(config, folder);
        return new Courier(config, new Machine()).ToStick(folder);
    }

    private static CopyStatus ToRemote(ConfigTable config) =>
        new Courier(config, new Machine()).ToRemote(
            CopySettings.Read(config).Remote
                ?? throw new InputException("Nothing is sent, as copies.remote is not set. See docs/copies.md.")
        );

    private static int Report(CopyStatus outcome, string? notePath)
    {
        if (notePath is not null)
        {
            AtomicFile.Replace(notePath, file => file.Write(Encoding.UTF8.GetBytes(CopyNotes.TextOf(outcome))));
        }

        if (outcome.Phase != CopyPhase.Done)
        {
            throw new CommandFailedException(outcome.Message!);
        }

        Console.WriteLine(outcome.Message);
        return 0;
    }
}
