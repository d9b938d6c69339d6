using System.Text;
using EdgeEmo.Core;

namespace EdgeEmo.Cli;

/// <summary>A secret from the keyboard or a pipe, since a flag would stay in the shell's history.</summary>
internal static class HiddenInput
{
    public static string AskTwice(string what)
    {
        if (Console.IsInputRedirected)
        {
            return Console.ReadLine() ?? "";
        }

        var secret = Ask($"{what}: ");
        return secret == Ask("Once more: ") ? secret : throw new InputException("The two differ. Nothing was changed.");
    }

    private static string Ask(string prompt)
    {
        Console.Error.Write(prompt);
        var typed = new StringBuilder();
        while (Console.ReadKey(intercept: true) is { Key: not ConsoleKey.Enter } key)
        {
            if (key.Key == ConsoleKey.Backspace)
            {
                typed.Length = Math.Max(0, typed.Length - 1);
            }
            else if (!char.IsControl(key.KeyChar))
            {
                typed.Append(key.KeyChar);
            }
        }

        Console.Error.WriteLine();
        return typed.ToString();
    }
}
