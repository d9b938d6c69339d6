using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Pipeline;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Tests.Daemon;

/// <summary>The daemon's real parts in this process, with no broker. Only what a test starts is running.</summary>
internal sealed class PipelineRig : IAsyncDisposable
{
    private readonly TempFolder _stateDir = new();
    private readonly ServiceProvider _services;
    private readonly Stack<IHostedService> _started = [];

    public PipelineRig(IEegSource source, Action<IServiceCollection>? replace = null)
    {
        var services = DaemonHost
            .Configure(ConfigFile.Parse($"state_dir = \"{_stateDir.Path}\"\nsource.speed = 0"))
            .AddSingleton(source);
        replace?.Invoke(services);
        _services = services.BuildServiceProvider();
        Get<MessageBus>().NoteConnectionAttempt(isConnected: false);
    }

    public T Get<T>()
        where T : notnull => _services.GetRequiredService<T>();

    public Task StartAsync<T>()
        where T : IHostedService
    {
        _started.Push(Get<T>());
        return _started.Peek().StartAsync(CancellationToken.None);
    }

    public async Task StartEegAsync()
    {
        await StartAsync<EngineLoop>();
        await StartAsync<SourceRunner>();
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var service in _started)
        {
            await service.StopAsync(CancellationToken.None);
        }

        await _services.DisposeAsync();
        _stateDir.Dispose();
    }
}
