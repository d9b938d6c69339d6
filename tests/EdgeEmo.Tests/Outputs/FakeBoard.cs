using System.Device.Gpio;
using System.Device.Pwm;
using System.Device.Spi;
using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Tests.Outputs;

/// <summary>
/// A header that remembers what was written to it. As with the kernel, a pin has one holder at a time.
/// </summary>
internal sealed class FakeBoard : IBoard
{
    private readonly Dictionary<int, PinChangeEventHandler> _watchers = [];

    public bool[] Levels { get; } = new bool[28];

    public PinMode?[] Modes { get; } = new PinMode?[28];

    public List<(int Pin, bool IsHigh)> Writes { get; } = [];

    public Dictionary<string, PwmChannel> Pwm { get; } = [];

    public List<byte[]> Frames { get; } = [];

    public int SpiClockHz { get; private set; }

    public bool IsSpiBroken { get; set; }

    public GpioController OpenGpio() => new(new Driver(this));

    public PwmChannel OpenPwm(PwmAddress address, int frequencyHz, double dutyCycle)
    {
        var channel = new Channel { Frequency = frequencyHz, DutyCycle = dutyCycle };
        Pwm[address.ToString()] = channel;
        return channel;
    }

    public SpiDevice OpenSpi(SpiAddress address, int clockHz, int frameBytes)
    {
        SpiClockHz = clockHz;
        return new Spi(this);
    }

    public void Drive(int pin, bool isHigh)
    {
        Levels[pin] = isHigh;
        _watchers
            .GetValueOrDefault(pin)
            ?.Invoke(this, new PinValueChangedEventArgs(isHigh ? PinEventTypes.Rising : PinEventTypes.Falling, pin));
    }

    private sealed class Driver(FakeBoard board) : GpioDriver
    {
        protected override int PinCount => board.Levels.Length;

        protected override void OpenPin(int pinNumber)
        {
            if (board.Modes[pinNumber] is not null)
            {
                throw new IOException("Device or resource busy");
            }

            board.Modes[pinNumber] = PinMode.Input;
        }

        protected override void ClosePin(int pinNumber) => board.Modes[pinNumber] = null;

        protected override void SetPinMode(int pinNumber, PinMode mode) => board.Modes[pinNumber] = mode;

        protected override PinMode GetPinMode(int pinNumber) => board.Modes[pinNumber]!.Value;

        protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

        protected override PinValue Read(int pinNumber) => board.Levels[pinNumber];

        protected override void Write(int pinNumber, PinValue value)
        {
            board.Levels[pinNumber] = (bool)value;
            board.Writes.Add((pinNumber, (bool)value));
        }

        protected override WaitForEventResult WaitForEvent(
            int pinNumber,
            PinEventTypes eventTypes,
            CancellationToken cancellationToken
        ) => throw new NotSupportedException();

        protected override void AddCallbackForPinValueChangedEvent(
            int pinNumber,
            PinEventTypes eventTypes,
            PinChangeEventHandler callback
        ) => board._watchers[pinNumber] = callback;

        protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
            board._watchers.Remove(pinNumber);
    }

    private sealed class Channel : PwmChannel
    {
        private bool _isRunning;

        public override int Frequency { get; set; }

        /// <summary>What the pin does: a channel that is not running is low.</summary>
        public override double DutyCycle
        {
            get => _isRunning ? field : 0;
            set;
        }

        public override void Start() => _isRunning = true;

        public override void Stop() => _isRunning = false;

        protected override void Dispose(bool disposing)
        {
            Stop();
            base.Dispose(disposing);
        }
    }

    private sealed class Spi(FakeBoard board) : SpiDevice
    {
        public override SpiConnectionSettings ConnectionSettings => throw new NotSupportedException();

        public override void Read(Span<byte> buffer) => throw new NotSupportedException();

        public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer) =>
            throw new NotSupportedException();

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            if (board.IsSpiBroken)
            {
                throw new IOException("Input/output error");
            }

            board.Frames.Add(buffer.ToArray());
        }
    }
}
