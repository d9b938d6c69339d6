using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Outputs.Button;

/// <summary>Turns a debounced contact into short, long and double presses.</summary>
internal sealed class PressDetector : IDisposable
{
    private readonly Lock _gate = new();
    private readonly ButtonSettings _settings;
    private readonly Action<Press> _pressed;
    private readonly ITimer _timer;

    /// <summary>
    /// A contact that is closed from the start is stuck or miswired, and must not begin a calibration.
    /// </summary>
    private Stage _stage = Stage.Spent;

    public PressDetector(ButtonSettings settings, TimeProvider clock, Action<Press> pressed)
    {
        _settings = settings;
        _pressed = pressed;
        _timer = clock.CreateIdleTimer(OnTimeout);
    }

    private enum Stage
    {
        Idle,
        Held,
        AwaitingSecond,

        /// <summary>Still closed, though its press has been dealt with.</summary>
        Spent,
    }

    public void Update(bool isClosed)
    {
        lock (_gate)
        {
            switch (_stage, isClosed)
            {
                case (Stage.Idle, true):
                    Enter(Stage.Held, wait: _settings.LongHold);
                    break;
                case (Stage.Held, false) when _settings.Actions.ContainsKey(Press.Double):
                    Enter(Stage.AwaitingSecond, wait: _settings.DoubleGap);
                    break;
                case (Stage.Held, false):
                    Enter(Stage.Idle, Press.Short);
                    break;
                case (Stage.AwaitingSecond, true):
                    Enter(Stage.Spent, Press.Double);
                    break;
                case (Stage.Spent, false):
                    Enter(Stage.Idle);
                    break;
            }
        }
    }

    public void Dispose() => _timer.Dispose();

    private void OnTimeout()
    {
        lock (_gate)
        {
            if (_stage == Stage.Held)
            {
                Enter(Stage.Spent, Press.Long);
            }
            else if (_stage == Stage.AwaitingSecond)
            {
                Enter(Stage.Idle, Press.Short);
            }
        }
    }

    private void Enter(Stage stage, Press? press = null, TimeSpan? wait = null)
    {
        _stage = stage;
        _timer.FireAfter(wait);
        if (press is not null)
        {
            _pressed(press.Value);
        }
    }
}
