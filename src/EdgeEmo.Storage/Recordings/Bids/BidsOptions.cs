using EdgeEmo.Core;

namespace EdgeEmo.Storage.Recordings.Bids;

/// <param name="MainsHz">Null if it is not known.</param>
public sealed record BidsOptions(string Task, int? MainsHz)
{
    /// <summary>From what a user typed. Null takes the default.</summary>
    /// <param name="mainsName">What the user calls that value, for a refusal.</param>
    public static BidsOptions Parse(string? task, string? mains, string mainsName)
    {
        int? mainsHz = mains switch
        {
            null => null,
            "50" => 50,
            "60" => 60,
            _ => throw new InputException($"{mainsName} is {Names.Quote(mains)}: give 50 or 60."),
        };
        var options = new BidsOptions(task ?? "emotion", mainsHz);
        options.Check();
        return options;
    }

    internal void Check()
    {
        if (Task.Length is 0 or > Limits.NameLength || !Task.All(char.IsAsciiLetterOrDigit))
        {
            throw new InputException(
                $"BIDS does not allow the task name {Names.Quote(Task)}: "
                    + $"use 1 to {Limits.NameLength} of a-z, A-Z and 0-9."
            );
        }
    }
}
