using EdgeEmo.Cli;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Daemon.Web.Routes;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace EdgeEmo.Tests.Daemon;

public sealed class CrashLogTests
{
    private const string HostCategory = "Microsoft.Extensions.Hosting.Internal.Host";

    private readonly PlainLogFormatter _formatter = new(new FakeTimeProvider());

    [Fact]
    public void ABugGetsItsTraceOnceAndAFaultOfTheWorldGetsOneLine()
    {
        var bug = Record.Exception(Break);
        Assert.Matches(
            "^error: Failed: Oops\n  This is a bug in .*\n.*InvalidOperation.*\n.*Break",
            Format("Own", bug)
        );
        Assert.Equal("error: Failed: Oops\n", Format("Own", bug));
        Assert.Equal("error: Failed: Disk full\n", Format("Own", new IOException("Disk full")));
        Assert.Equal("", Format(HostCategory, new InputException("The command says this.")));
    }

    [Fact]
    public void ACommandsBugGetsItsTraceToo()
    {
        Assert.Matches("^Oops\nThis is a bug in .*\n.*\n.*Break", CommandRunner.Describe(Record.Exception(Break)!));
        Assert.Equal("Cancelled.", CommandRunner.Describe(new CommandFailedException("Cancelled.")));
    }

    [Fact]
    public void ALibraryDoesNotRepeatItself()
    {
        Assert.NotEmpty(Format("Microsoft.AspNetCore.Server.Kestrel", failure: null));
        Assert.Empty(Format("Microsoft.AspNetCore.Server.Kestrel", failure: null));
    }

    [Fact]
    public async Task ABugInARouteIsLogged()
    {
        await using var daemon = new HostedDaemon
        {
            ServesPage = true,
            Replace = services => services.AddSingleton<IRoute, BrokenRoute>(),
        };
        await daemon.RunAsync();
        Assert.Equal(500, await daemon.Page.GetAsync("broken").StatusAsync());
        await daemon.Log.WaitForAsync(nameof(BrokenRoute));
    }

    [Theory]
    [InlineData("start")]
    [InlineData("run")]
    [InlineData("stop")]
    public async Task ABugThatEndsTheDaemonIsLogged(string when)
    {
        await using var daemon = new HostedDaemon
        {
            Replace = services => services.AddSingleton<IHostedService>(new BrokenService(when)),
        };
        await Assert.ThrowsAnyAsync<Exception>(async () =>
        {
            await daemon.LaunchAsync("");
            await daemon.Log.WaitForAsync(when == "run" ? "Oops" : "Publishing under");
            await daemon.StopAsync();
        });
        Assert.Contains(nameof(BrokenService), daemon.Log.Text);
    }

    private static void Break() => throw new InvalidOperationException("Oops");

    private string Format(string category, Exception? failure)
    {
        using var text = new StringWriter();
        var entry = new LogEntry<string>(LogLevel.Error, category, default, "Failed", failure, (state, _) => state);
        _formatter.Write(entry, scopeProvider: null, text);
        return text.ToString();
    }

    private sealed class BrokenRoute : IRoute
    {
        public string Name => "broken";

        public IReadOnlyList<string> Methods => [HttpMethods.Get];

        public Task ServeAsync(HttpContext context, string[] path) => throw new InvalidOperationException("Oops");
    }

    private sealed class BrokenService(string when) : BackgroundService
    {
        public override Task StartAsync(CancellationToken cancellationToken) =>
            FailAt("start") ?? base.StartAsync(cancellationToken);

        public override Task StopAsync(CancellationToken cancellationToken) =>
            FailAt("stop") ?? base.StopAsync(cancellationToken);

        protected override Task ExecuteAsync(CancellationToken stoppingToken) => FailAt("run") ?? Task.CompletedTask;

        private Task? FailAt(string moment) => moment == when ? throw new InvalidOperationException("Oops") : null;
    }
}
