using System.Text;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Testing;

/// <summary>The lines that a program has printed, or that a hosted daemon has logged.</summary>
public sealed class LogBook : ILoggerProvider, ILogger
{
    private readonly StringBuilder _text = new();
    private readonly Changes _changes = new();
    private volatile bool _isClosed;

    public string Text
    {
        get
        {
            lock (_text)
            {
                return _text.ToString();
            }
        }
    }

    public void Add(string line)
    {
        lock (_text)
        {
            _text.AppendLine(line);
        }

        _changes.Announce();
    }

    /// <summary>How often the text occurs.</summary>
    public int Count(string text) => Text.AsSpan().Count(text);

    /// <summary>Fails at once if the writer ends without having said it.</summary>
    public async Task WaitForAsync(string text, int times = 1)
    {
        await _changes.WaitUntilAsync(() => _isClosed || Count(text) >= times, () => $"'{text}' in:\n{Text}");
        if (Count(text) < times)
        {
            throw new InvalidOperationException($"The log ended without '{text}':\n{Text}");
        }
    }

    /// <summary>Says that no more lines will come.</summary>
    public void Dispose()
    {
        _isClosed = true;
        _changes.Announce();
    }

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    ) => Add($"{formatter(state, exception)} {exception}".TrimEnd());
}
