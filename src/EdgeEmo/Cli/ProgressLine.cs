namespace EdgeEmo.Cli;

/// <summary>
/// Progress on standard error: one line that counts up in a terminal, and a line for each quarter in a log.
/// Thread-safe.
/// </summary>
internal sealed class ProgressLine(string task) : IDisposable
{
    private const int LogStepPercent = 25;

    private readonly Lock _gate = new();
    private readonly bool _isTerminal = !Console.IsErrorRedirected;
    private int _shownPercent;

    public void Report(double share)
    {
        var percent = (int)(100 * share);
        if (!_isTerminal)
        {
            percent -= percent % LogStepPercent;
        }

        lock (_gate)
        {
            if (percent > _shownPercent)
            {
                _shownPercent = percent;
                Console.Error.Write(_isTerminal ? $"\r{TextAt(percent)}" : $"{TextAt(percent)}\n");
            }
        }
    }

    public void Dispose()
    {
        if (_isTerminal && _shownPercent > 0)
        {
            var blanks = new string(' ', TextAt(100).Length);
            Console.Error.Write($"\r{blanks}\r");
        }
    }

    private string TextAt(int percent) => $"{task}: {percent} %";
}
