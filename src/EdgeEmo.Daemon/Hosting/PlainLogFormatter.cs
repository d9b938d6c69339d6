using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace EdgeEmo.Daemon.Hosting;

/// <summary>One plain line an event. Under systemd it starts with the priority that the journal reads.</summary>
internal sealed class PlainLogFormatter() : ConsoleFormatter(FormatterName)
{
    public const string FormatterName = "plain";

    private readonly bool _isJournal =
        Environment.GetEnvironmentVariable("JOURNAL_STREAM") is not null
        && Environment.GetEnvironmentVariable("NOTIFY_SOCKET") is not null;

    public override void Write<TState>(
        in LogEntry<TState> logEntry,
        IExternalScopeProvider? scopeProvider,
        TextWriter textWriter
    )
    {
        var prefix = logEntry.LogLevel switch
        {
            >= LogLevel.Error => _isJournal ? "<3>" : "error: ",
            LogLevel.Warning => _isJournal ? "<4>" : "warning: ",
            _ => _isJournal ? "<6>" : "",
        };
        var cause = logEntry.Exception is { } failure ? $": {failure.Message}" : "";
        textWriter.WriteLine(
            $"{prefix}{logEntry.Formatter(logEntry.State, logEntry.Exception)}{cause}".ReplaceLineEndings(" ")
        );
    }
}
