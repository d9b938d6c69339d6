using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon.Outputs.Button;

/// <summary>Keeps the configured button open, if there is one, and passes its presses on.</summary>
internal sealed class PushButton(Live<OutputSettings> settings, OutputContext context, ButtonCommands commands)
    : IHostedService,
        IOutputGroup,
        IDisposable
{
    public const string Name = "button";

    private ButtonContact? _contact;
    private volatile TaskCompletionSource<Press>? _tryout;
    private volatile bool _isBeingTried;

    /// <summary>No press is carried out meanwhile. Set it before a pin that is only tried opens.</summary>
    public bool IsBeingTried
    {
        get => _isBeingTried;
        set => _isBeingTried = value;
    }

    public Task StartAsync(CancellationToken cancellationToken)
    {
        Open(settings.Value);
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken)
    {
        Dispose();
        return Task.CompletedTask;
    }

    public void Close(OutputSettings next, bool leavesBroker)
    {
        if (_contact?.Settings.Signature != next.Button?.Signature)
        {
            Dispose();
        }
    }

    public void Open(OutputSettings next)
    {
        if (_contact is null && next.Button is { } button)
        {
            _contact = new ButtonContact(button, context, press => OnPress(press, button));
        }
    }

    /// <summary>The next press. Null if none comes in time.</summary>
    public async Task<Press?> TryOutAsync(TimeSpan patience, CancellationToken stop)
    {
        var tryout = new TaskCompletionSource<Press>(TaskCreationOptions.RunContinuationsAsynchronously);
        _tryout = tryout;
        try
        {
            return await tryout.Task.WaitAsync(patience, context.Clock, stop);
        }
        catch (TimeoutException)
        {
            return null;
        }
        finally
        {
            _tryout = null;
        }
    }

    public void Dispose()
    {
        _contact?.Dispose();
        _contact = null;
    }

    private void OnPress(Press press, ButtonSettings button)
    {
        // Read first, as the result ends the try.
        var isBeingTried = _isBeingTried;
        _tryout?.TrySetResult(press);
        if (!isBeingTried)
        {
            _ = commands.RunAsync(press, button);
        }
    }
}
