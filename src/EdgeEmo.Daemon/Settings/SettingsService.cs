using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Mqtt;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Settings;

/// <summary>
/// The <c>settings</c> action: check, store, then apply. It starts last and stops first, so every other part is running
/// throughout a change.
/// </summary>
/// <param name="services">The parts are asked for late, since they need the router, which needs this.</param>
internal sealed class SettingsService(
    SettingsInForce atStart,
    DeviceSettings device,
    Live<MqttSettings> broker,
    HealthTracker health,
    IServiceProvider services,
    ILogger<SettingsService> log
) : IActionProvider, IHostedService, IDisposable
{
    private const string Part = "settings";

    private readonly SettingsFile _file = new(device.StateDir);
    private readonly CancellationTokenSource _stopping = new();

    /// <summary>Held by the change or try that is under way, and before the start and after the stop.</summary>
    private readonly SemaphoreSlim _turn = new(initialCount: 0);
    private volatile SettingsInForce _inForce = atStart;
    private bool _hasStarted;

    public IEnumerable<ActionHandler> Handlers =>
        [ActionHandler.For(Actions.Settings, RunAsync) with { NeedsToken = true }];

    public Task StartAsync(CancellationToken cancellationToken)
    {
        health.Set(Part, _inForce.Problem);
        _hasStarted = true;
        _turn.Release();
        return Task.CompletedTask;
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        await _stopping.CancelAsync();
        if (_hasStarted)
        {
            _hasStarted = false;
            await _turn.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public void Dispose()
    {
        _stopping.Dispose();
        _turn.Dispose();
    }

    private async Task<SettingsReply> RunAsync(SettingsRequest request)
    {
        var edit = new SettingsEdit(request);
        if (edit.IsEmpty && request.Try is null)
        {
            return await Task.Run(() => Describe(tried: null));
        }

        // It takes its place in the queue at once, but other requests must not wait for the checks and the disk.
        await _turn.WaitAsync(_stopping.Token).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            var next = edit.ApplyTo(_inForce);
            var settings = next.Check(next.ToConfig());
            if (request.Try is { } name)
            {
                return Describe(await TryAsync(SettingKeys.Spelling(name), settings));
            }

            await ChangeAsync(next, settings);
            log.LogInformation("The page changed these settings: {Keys}.", edit.Keys);

            // Each check of the configuration, and each broker that was left, leaves garbage behind.
            Garbage.GiveBack();
            return Describe(tried: null);
        }
        finally
        {
            _turn.Release();
        }
    }

    private async Task ChangeAsync(SettingsInForce next, CheckedSettings settings)
    {
        var parts = services.GetServices<IFollowsSettings>().ToList();
        foreach (var part in parts)
        {
            await part.CheckAsync(settings);
        }

        _file.Write(
            next.Used.With(next.Ignored.Select(ignored => ignored.Value)),
            keepsOld: _inForce.Damage is not null
        );
        foreach (var part in Enumerable.Reverse(parts))
        {
            await part.ReleaseAsync(settings);
        }

        _inForce = next;
        foreach (var live in services.GetServices<ILive>())
        {
            live.TakeFrom(settings);
        }

        foreach (var part in parts)
        {
            await part.ResumeAsync();
        }

        health.Set(Part, next.Problem);
    }

    private Task<TryOutcome> TryAsync(string name, CheckedSettings settings) =>
        services
            .GetServices<ITriesSettings>()
            .Select(part => part.TryOut(name, settings, _stopping.Token))
            .FirstOrDefault(tryout => tryout is not null)
        ?? throw new InputException($"Nothing is set up as {Names.Quote(name)}, so it cannot be tried.");

    private SettingsReply Describe(TryOutcome? tried) => new SettingsListing(_inForce, broker.Value).ToReply(tried);
}
