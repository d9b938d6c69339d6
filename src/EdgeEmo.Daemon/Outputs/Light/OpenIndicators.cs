namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>The lights, lamps and buzzers that are open, and their way from one set of settings to the next.</summary>
internal sealed class OpenIndicators(OutputContext context)
{
    private readonly List<MqttLamp> _lamps = [];
    private readonly List<(WiredIndicator Settings, IIndicator Indicator)> _devices = [];

    /// <summary>An array, so that going through them allocates nothing.</summary>
    public (string Name, IIndicator Indicator)[] All { get; private set; } = [];

    public void OpenLamps(LightSettings settings)
    {
        foreach (var wanted in settings.Lamps)
        {
            if (_lamps.Find(lamp => lamp.CanTake(wanted)) is { } open)
            {
                open.Take(wanted);
            }
            else
            {
                _lamps.Add(new MqttLamp(wanted, context));
            }
        }

        List();
    }

    public void OpenDevices(LightSettings settings)
    {
        foreach (
            var wanted in settings.Devices.Where(wanted => !_devices.Exists(open => AreSame(open.Settings, wanted)))
        )
        {
            _devices.Add((wanted, wanted.Open(context)));
        }

        List();
    }

    /// <summary>Switches off and closes all but these.</summary>
    public void KeepOnly(LightSettings kept)
    {
        foreach (var lamp in _lamps.FindAll(lamp => !kept.Lamps.Any(lamp.CanTake)))
        {
            lamp.Dispose();
            _lamps.Remove(lamp);
        }

        foreach (var device in _devices.FindAll(open => !kept.Devices.Any(wanted => AreSame(open.Settings, wanted))))
        {
            device.Indicator.Dispose();
            _devices.Remove(device);
        }

        List();
    }

    private static bool AreSame(WiredIndicator one, WiredIndicator other) => one.Signature == other.Signature;

    private void List() =>
        All = [
            .. _lamps.Select(lamp => (lamp.Name, (IIndicator)lamp)),
            .. _devices.Select(device => (device.Settings.Name, device.Indicator)),
        ];
}
