using System.Net;
using System.Net.Sockets;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Health;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace EdgeEmo.Daemon.Web;

/// <summary>
/// Listens for browsers. Kestrel, with its memory and its timer, starts only when the first one comes,
/// and no trouble with the port stops the daemon.
/// </summary>
internal sealed class PageServer(
    WebSettings settings,
    PageStart start,
    AccessToken token,
    HealthTracker health,
    TimeProvider clock,
    IServiceProvider services,
    ILogger<PageServer> log
) : BackgroundService
{
    public const int MaxConnections = 96;

    private const string Part = "page";

    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(3);

    private Socket? _socket;

    private static bool IsUnderSystemd =>
        Environment.GetEnvironmentVariable("NOTIFY_SOCKET") is not null
        || (Environment.GetEnvironmentVariable("JOURNAL_STREAM") is not null && Console.IsErrorRedirected);

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        _socket = TryListen();
        return base.StartAsync(cancellationToken);
    }

    public override void Dispose()
    {
        _socket?.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // The port may come free, and at boot the address may not exist yet.
        while (_socket is null)
        {
            await Task.Delay(RetryInterval, clock, stoppingToken);
            _socket = TryListen();
        }

        try
        {
            var visitor = await PageListener.NextVisitorAsync(_socket, stoppingToken);
            if (visitor is not null)
            {
                await ServeAsync(new PageListener(_socket, visitor), stoppingToken);
            }
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            health.Report(Part, $"The page has stopped: {failure.Message}");
            health.LogIfBug(failure);
        }
    }

    private async Task ServeAsync(PageListener listener, CancellationToken stop)
    {
        var options = new KestrelServerOptions { AddServerHeader = false };
        options.Limits.MaxConcurrentConnections = MaxConnections;
        options.Limits.MaxRequestBodySize = Limits.RequestBytes;
        options.Limits.RequestHeadersTimeout = TimeSpan.FromSeconds(10);
        options.Limits.KeepAliveTimeout = TimeSpan.FromSeconds(20);
        options.Listen(listener.EndPoint, endpoint => endpoint.Protocols = HttpProtocols.Http1);
        var logs = services.GetRequiredService<ILoggerFactory>();
        using var server = new KestrelServer(Options.Create(options), listener, logs);
        await server.StartAsync(services.GetRequiredService<PageApplication>(), stop);
        await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // The token is already cancelled, so open streams are cut instead of awaited.
        await server.StopAsync(stop);
    }

    private Socket? TryListen()
    {
        var socket = TryOpen(settings.Listen, out var cause);
        if (socket is not null)
        {
            health.Clear(Part);
        }
        else
        {
            socket = start.TakesAnyPort ? TryOpen(new IPEndPoint(settings.Listen.Address, 0), out _) : null;
            var outcome = socket is null ? "It keeps trying." : $"It listens on {socket.LocalEndPoint} instead.";
            health.Report(
                Part,
                $"The page cannot listen on {settings.Listen}: {cause}. {outcome} "
                    + "Choose another address with --web (web.listen in config.toml)."
            );
        }

        if (socket is not null)
        {
            Announce((IPEndPoint)socket.LocalEndPoint!);
        }

        return socket;
    }

    private static Socket? TryOpen(IPEndPoint address, out string? cause)
    {
        try
        {
            cause = null;
            return PageListener.Open(address);
        }
        catch (SocketException failure)
        {
            cause = failure.Message;
            return null;
        }
    }

    private void Announce(IPEndPoint address)
    {
        // Made on loopback too, where only the settings need it.
        var madeToken = token.Value;
        var secret = settings.NeedsToken ? madeToken : null;
        if (secret is not null && IsUnderSystemd)
        {
            // Journals are read by more people than the service's files, and get pasted into bug reports.
            log.LogInformation(
                "The page listens on {Address}. 'sudo edgeemo page' shows its link and QR code.",
                address
            );
        }
        else if (secret is not null && Console.IsErrorRedirected && !start.UsesStandardOutput)
        {
            // The same goes for any other log.
            Console.Error.WriteLine(PageLink.Describe(address, token: null, usesColor: false));
            Console.Error.WriteLine("It needs its link: run 'edgeemo page' with this --config, --web and --state-dir.");
        }
        else
        {
            var output = start.UsesStandardOutput ? Console.Out : Console.Error;
            var isRedirected = start.UsesStandardOutput ? Console.IsOutputRedirected : Console.IsErrorRedirected;
            output.WriteLine(PageLink.Describe(address, secret, usesColor: !isRedirected));
            if (secret is null && !isRedirected)
            {
                output.WriteLine(PageLink.DescribeSettings(address, madeToken));
            }
        }
    }
}
