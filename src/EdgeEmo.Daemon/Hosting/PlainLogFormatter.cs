using EdgeEmo.Daemon.Health;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace EdgeEmo.Daemon.Hosting;

/// <summary>
/// One plain line an event, and a bug's stack trace under it. Under systemd each line starts with the priority that
/// the journal reads.
/// </summary>
internal sealed class PlainLogFormatter(TimeProvider clock) : ConsoleFormatter(FormatterName)
{
    public const string FormatterName = "plain";

    private readonly RepeatFilter _libraryEvents = new(clock);
    private readonly RepeatFilter _traces = new(clock);

    private readonly bool _isJournal =
        Environment.GetEnvironmentVariable("JOURNAL_STREAM") is not null
        && Environment.GetEnvironmentVariable("NOTIFY_SOCKET") is not null;

    public override void Write<TState>(
        in LogEntry<TState> logEntry,
        IExternalScopeProvider? scopeProvider,
        TextWriter textWriter
    )
    {
        var failure = logEntry.Exception;
        if (!IsWorthALine(logEntry.Category, logEntry.EventId, failure))
        {
            return;
        }

        var prefix = logEntry.LogLevel switch
        {
            >= LogLevel.Error => _isJournal ? "<3>" : "error: ",
            LogLevel.Warning => _isJournal ? "<4>" : "warning: ",
            _ => _isJournal ? "<6>" : "",
        };
        var cause = failure is null ? "" : $": {failure.Message}";
        textWriter.WriteLine($"{prefix}{logEntry.Formatter(logEntry.State, failure)}{cause}".ReplaceLineEndings(" "));
        if (failure is not null && Bugs.IsBug(failure) && _traces.IsNews($"{failure.GetType()} {failure.Message}"))
        {
            foreach (var line in Bugs.Trace(failure).ReplaceLineEndings("\n").Split('\n'))
            {
                textWriter.WriteLine($"{(_isJournal ? prefix : "")}  {line}");
            }
        }
    }

    private bool IsWorthALine(string category, EventId id, Exception? failure)
    {
        if (!category.StartsWith("Microsoft.", StringComparison.Ordinal))
        {
            return true;
        }

        // The host throws again what it logs, and the command then says it in one line.
        var isHost = category.StartsWith("Microsoft.Extensions.Hosting", StringComparison.Ordinal);
        if (isHost && failure is not null && !Bugs.IsBug(failure))
        {
            return false;
        }

        // Kestrel would repeat itself for every request or connection.
        return _libraryEvents.IsNews($"{category} {id} {failure?.GetType()}");
    }
}
