using System.CommandLine;
using EdgeEmo.Core;

namespace EdgeEmo.Cli;

/// <summary>Turns every failure into one line on standard error and an exit code.</summary>
internal static class CommandRunner
{
    public const int Failure = 1;
    public const int BadInput = 2;

    public static async Task<int> RunAsync(RootCommand root, string[] arguments)
    {
        var parsed = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        if (parsed.Errors.Count > 0)
        {
            var command = parsed.CommandResult.Command;
            var names = command
                .Subcommands.Select(subcommand => subcommand.Name)
                .Concat(command.Options.Select(option => option.Name));
            var stray = arguments.FirstOrDefault(word =>
                word.StartsWith("--", StringComparison.Ordinal) && !names.Contains(word.Split('=')[0])
            ) ?? (command == root && parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : null);
            var problem = stray is null
                ? parsed.Errors[0].Message
                : $"{Names.Quote(stray)} is not understood. Did you mean '{Names.Nearest(stray, names)}'?";
            Console.Error.WriteLine(
                $"error: {problem} See 'edgeemo {(command == root ? "" : command.Name + " ")}--help'."
            );
            return BadInput;
        }

        try
        {
            // Commands that run until they are stopped handle the signals themselves.
            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
            );
        }
        catch (Exception failure)
        {
            var cause = failure is AggregateException several ? several.Flatten().InnerExceptions[0] : failure;
            Console.Error.WriteLine($"error: {cause.Message}");
            return cause is InputException ? BadInput : Failure;
        }
    }

    public static void Warn(string warning) => Console.Error.WriteLine($"warning: {warning}");
}
