using EdgeEmo.Daemon.Config;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Outputs.LeftOn;

/// <summary>
/// Starts before the outputs and stops after them, also where none is configured: the last run may have had some.
/// </summary>
internal sealed class LeftOnGuard : IHostedService
{
    private readonly Wiring _wiring;
    private readonly WiredLeftovers _leftovers;
    private readonly ILogger _log;
    private IReadOnlyList<IDriven>? _noted;

    /// <param name="messages">Asked for so that it exists before the broker is reached. It acts by itself.</param>
    public LeftOnGuard(
        Live<OutputSettings> settings,
        DeviceSettings device,
        OpenBoard openBoard,
        OffMessages messages,
        ILogger<LeftOnGuard> log
    )
    {
        _ = messages;
        _wiring = settings.Value.Wiring;
        _log = log;
        _leftovers = new WiredLeftovers(device, openBoard, Warn);
    }

    public Task StartAsync(CancellationToken cancellationToken)
    {
        var switchedOff = _leftovers.SwitchOff(_wiring.IsClaimed);
        if (switchedOff.Count > 0)
        {
            _log.LogInformation("Switched off what the last run left: {Outputs}.", string.Join(", ", switchedOff));
        }

        Note(_wiring);
        return Task.CompletedTask;
    }

    /// <summary>Call it before these outputs open.</summary>
    public void Note(Wiring wiring)
    {
        var driven = wiring.Driven;
        if (_noted?.SequenceEqual(driven) == true)
        {
            return;
        }

        var note = new WiredNote(
            WiredLeftovers.ThisBoot,
            wiring.Chip,
            [.. driven.OfType<DrivenPin>()],
            [.. driven.OfType<DrivenPwm>()],
            [.. driven.OfType<DrivenStrip>()]
        );
        _leftovers.NoteFile.TryWrite(driven.Count > 0 ? note : null);
        _noted = driven;
    }

    public Task StopAsync(CancellationToken cancellationToken)
    {
        if (_noted is not null)
        {
            _leftovers.NoteFile.TryWrite(null);
        }

        return Task.CompletedTask;
    }

    private void Warn(string? problem)
    {
        if (problem is not null)
        {
            _log.LogWarning("{Problem}", problem);
        }
    }
}
