using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Daemon.Outputs;

/// <summary>
/// An output that starts and ends at its safe value, is written only on a change, and catches up after a failure.
/// </summary>
internal sealed class RetriedOutput<T> : IOutput<T>
    where T : struct, IEquatable<T>
{
    private readonly RetriedDevice<IOutput<T>> _device;
    private T _value;

    public RetriedOutput(string part, OutputContext context, Func<IBoard, IOutput<T>> open)
    {
        _device = new(part, context, () => open(context.Board), device => device.Show(_value));
        _device.Synchronize();
    }

    public void Show(T value)
    {
        if (!value.Equals(_value))
        {
            _value = value;
            _device.Synchronize();
        }
    }

    public void Dispose()
    {
        Show(default);
        _device.Dispose();
    }
}
