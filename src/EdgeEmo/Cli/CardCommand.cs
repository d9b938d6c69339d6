using System.CommandLine;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Installing;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Cli;

internal static class CardCommand
{
    public static Command Create()
    {
        var command = new Command(
            "card",
            "Take in edgeemo.toml from the boot partition, and remove its secrets. The service does this by itself"
        );
        var root = new RootFlag(command);
        command.SetAction(parsed => Run(root.MachineOf(parsed)));
        return command;
    }

    private static int Run(Machine machine)
    {
        var card = CardFile.Find(machine);
        var note = machine.PathOf(CardNote.Path);

        // What the page shows if this gets no further.
        const string Unfinished = "Reading the card's file was cut short. 'journalctl -u edgeemo-card' says why.";
        SystemFile.Put(note, card is null ? null : Unfinished);
        var outcome = card is null ? null : new CardIntake(card, machine).Run();
        SystemFile.Put(note, outcome?.Problem);
        if (outcome is not null)
        {
            (outcome.Problem is null ? Console.Out : Console.Error).Write(outcome.Text);
            Answer(card!, outcome.Text);
        }

        AvahiService.Follow(new SettingsDraft(machine).Page, machine);
        return outcome?.Problem is null ? 0 : CommandRunner.BadInput;
    }

    private static void Answer(CardFile card, string text)
    {
        try
        {
            card.Answer(text);
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            CommandRunner.Warn($"This could not be written on the card. {failure.Message}");
        }
    }
}
