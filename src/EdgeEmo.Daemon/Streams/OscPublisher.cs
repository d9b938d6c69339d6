using System.Net.Sockets;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Devices.Osc;

namespace EdgeEmo.Daemon.Streams;

/// <summary>Sends each state to <c>osc.send</c>.</summary>
internal sealed class OscPublisher : StateConsumer
{
    private const string LookupPart = "osc_target";

    /// <summary>A laptop's name may appear late, and move to another address.</summary>
    private static readonly TimeSpan LookupInterval = TimeSpan.FromSeconds(30);

    private readonly Lock _gate = new();
    private readonly OscTarget _target;
    private readonly HealthTracker _health;
    private readonly TimeProvider _clock;
    private OscSender? _sender;

    public OscPublisher(OscTarget target, StateFeed states, HealthTracker health, TimeProvider clock)
        : base("osc", states, health)
    {
        _target = target;
        _health = health;
        _clock = clock;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            await LookUpAsync(stoppingToken);
            await Task.WhenAll(base.ExecuteAsync(stoppingToken), KeepLookingUpAsync(stoppingToken));
        }
        finally
        {
            SayFarewell();
        }
    }

    protected override void OnState(in LiveState live)
    {
        lock (_gate)
        {
            if (_sender is not null)
            {
                OscMessages.Send(_sender, live);
            }
        }
    }

    private async Task KeepLookingUpAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(LookupInterval, _clock);
        while (await timer.WaitForNextTickAsync(stop))
        {
            await LookUpAsync(stop);
        }
    }

    private async Task LookUpAsync(CancellationToken stop)
    {
        try
        {
            var address = await _target.ResolveAsync(stop);
            lock (_gate)
            {
                if (!address.Equals(_sender?.Target))
                {
                    var sender = new OscSender(address);
                    _sender?.Dispose();
                    _sender = sender;
                }
            }

            _health.Clear(LookupPart);
        }
        catch (Exception failure) when (failure is SocketException or ArgumentException)
        {
            _health.Report(LookupPart, $"OSC's receiver {_target.Host} cannot be found: {failure.Message}");
        }
    }

    private void SayFarewell()
    {
        using var sender = _sender;
        try
        {
            if (sender is not null)
            {
                OscMessages.SendFarewell(sender);
            }
        }
        catch (SocketException)
        {
            // The network has gone down first.
        }
    }
}
