using System.CommandLine;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Health;

namespace EdgeEmo.Cli;

/// <summary>Turns every failure into a line on standard error and an exit code.</summary>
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
            var help = command == root ? "edgeemo --help" : $"edgeemo {command.Name} --help";
            Console.Error.WriteLine($"error: {ProblemOf(parsed, arguments)} See '{help}'.");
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
            Console.Error.WriteLine($"error: {Describe(cause)}");
            return cause is InputException ? BadInput : Failure;
        }
    }

    public static string Describe(Exception failure) =>
        failure switch
        {
            OutOfMemoryException => "There is not enough memory. Use less input, or a machine with more memory.",
            _ when Bugs.IsBug(failure) => $"{failure.Message}\n{Bugs.Trace(failure)}",
            _ => failure.Message,
        };

    public static void Warn(string warning) => Console.Error.WriteLine($"warning: {warning}");

    public static void WarnOfEach(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Warn(warning);
        }
    }

    /// <summary>
    /// A misspelt flag or command says more than the parser's first error, which often only follows from it.
    /// </summary>
    private static string ProblemOf(ParseResult parsed, string[] arguments)
    {
        var command = parsed.CommandResult.Command;
        string[] names =
        [
            .. command.Subcommands.Select(subcommand => subcommand.Name),
            .. command.Options.Select(option => option.Name),
        ];
        bool IsUnknownFlag(string word) =>
            word.StartsWith("--", StringComparison.Ordinal) && !names.Contains(word.Split('=')[0]);

        // With no command, every flag is unknown. The word in the command's place is the cause.
        if (command is RootCommand && parsed.UnmatchedTokens is [var word, ..] && !word.StartsWith('-'))
        {
            return $"{Names.Quote(word)} is not a command.{Names.Suggestion(word, names)}";
        }

        if (command is RootCommand && parsed.UnmatchedTokens.Count > 0)
        {
            var flag = parsed.UnmatchedTokens[0];
            return $"{Names.Quote(flag)} is not understood before a command.{Names.Suggestion(flag, names)}";
        }

        if (command is not RootCommand && arguments[0].StartsWith('-') && !IsUnknownFlag(arguments[0]))
        {
            return $"{Names.Quote(arguments[0])} belongs after the command '{command.Name}'.";
        }

        if (arguments.FirstOrDefault(IsUnknownFlag) is not { } stray)
        {
            return parsed.Errors[0].Message;
        }

        return $"{Names.Quote(stray)} is not understood.{Names.Suggestion(stray.Split('=')[0], names)}";
    }
}
