using EdgeEmo.Core;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Copies;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Daemon.Mqtt;
using EdgeEmo.Daemon.Outputs;
using EdgeEmo.Daemon.Recording;
using EdgeEmo.Daemon.Settings;
using EdgeEmo.Daemon.Sources;
using EdgeEmo.Daemon.Sources.Network;
using EdgeEmo.Daemon.Streams;
using EdgeEmo.Daemon.Web;
using EdgeEmo.Devices.Emotiv;
using EdgeEmo.Devices.Lights;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Doctor;

/// <summary>Every check, in the order in which faults should be mended.</summary>
/// <param name="capture">Where to write what the source receives, if anywhere.</param>
internal sealed class Examination(Machine machine, TimeProvider clock, TextWriter? capture)
{
    private readonly SystemChecks _system = new(machine);

    public async IAsyncEnumerable<CheckResult> RunAsync(Func<ConfigTable> loadConfig)
    {
        var setup = Configure(loadConfig);
        using var services = setup.Services;
        yield return setup.Result;
        if (machine.Read(CardNote.Path) is { } problem)
        {
            yield return CheckResult.Warning("card", problem, "Correct the file, and restart the service.");
        }

        if (setup.Stored is not null)
        {
            yield return setup.Stored;
        }

        foreach (var warning in services.GetRequiredService<Live<UnknownEmotions>>().Value.Warnings.Values)
        {
            yield return CheckResult.Warning("emotions", warning, "Correct the word, or calibrate with it.");
        }

        foreach (var result in CheckSource(services.GetRequiredService<SourceSettings>().Kind))
        {
            yield return result;
        }

        // With the defaults in place of a bad file, these would examine a broker, pins and folders that nobody meant.
        if (setup.Result.Outcome == Outcome.Ok)
        {
            foreach (var result in await CheckWhatIsConfiguredAsync(setup.Config, services))
            {
                yield return result;
            }
        }

        yield return _system.CheckClock(clock.GetUtcNow());
    }

    private static Setup Configure(Func<ConfigTable> loadConfig)
    {
        try
        {
            var settings = DaemonHost.LoadSettings(loadConfig());
            var setup = Setup.Of(settings.ToConfig(), CheckResult.Ok("config", "Every setting is valid."));
            return setup with { Stored = CheckStored(settings) };
        }
        catch (InputException failure)
        {
            const string Remedy = "Correct it, and run this again: the broker, pins and disk were not checked.";
            return Setup.Of(new ConfigTable(), CheckResult.Fault("config", failure.Message, Remedy));
        }
    }

    private static CheckResult? CheckStored(SettingsInForce settings)
    {
        if (settings.Problem is { } problem)
        {
            return CheckResult.Warning("settings", problem, "Set or reset them under Settings on the page.");
        }

        var keys = string.Join(", ", settings.Used.Values.Select(value => value.Key));
        return keys.Length == 0 ? null : CheckResult.Ok("settings", $"Set on the page, over the file: {keys}.");
    }

    private IEnumerable<CheckResult> CheckSource(SourceKind source)
    {
        if (!OperatingSystem.IsLinux())
        {
            yield return CheckResult.Skipped("dongle", DongleMessages.NotLinux);
            yield break;
        }

        yield return LibraryChecks.Check(machine);
        foreach (var result in source.Examine(new SourceExamination(machine, clock, capture)))
        {
            yield return result;
        }
    }

    private async Task<IEnumerable<CheckResult>> CheckWhatIsConfiguredAsync(
        ConfigTable config,
        ServiceProvider services
    )
    {
        var device = services.GetRequiredService<DeviceSettings>();
        var house = new HouseBroker(machine, IsService: true);
        var brokerChecks = new BrokerChecks(
            services.GetRequiredService<Live<MqttSettings>>().Value,
            house,
            device.Id,
            clock
        );
        var broker = await brokerChecks.RunAsync();
        var page = PortChecks.CheckPage(services.GetService<WebSettings>(), brokerChecks.IsDaemonOnline);
        var board = new BoardChecks(config, services.GetRequiredService<IBoard>(), machine).Run();
        var streams = await StreamChecks.RunAsync(LslSettings.Read(config), services.GetService<OscTarget>(), clock);
        return broker
            .Concat(page is null ? [] : [page])
            .Concat(streams)
            .Concat(board)
            .Concat(new CopyChecks(services.GetRequiredService<CopySettings>(), machine).Run())
            .Concat(CheckDisks(device.StateDir, services.GetRequiredService<Live<RecordingSettings>>().Value));
    }

    private IEnumerable<CheckResult> CheckDisks(string stateDir, RecordingSettings recording)
    {
        var recordsInStateDir = recording.Folder is null || recording.Folder == stateDir;
        yield return _system.CheckDisk(stateDir, wantedFreeBytes: recordsInStateDir ? recording.MinFreeBytes : 0);
        if (recording.Folder is not null)
        {
            yield return _system.CheckDisk(recording.Folder, recording.MinFreeBytes);
        }
    }

    /// <param name="Result">What is to be said of the user's configuration.</param>
    private sealed record Setup(ConfigTable Config, ServiceProvider Services, CheckResult Result)
    {
        /// <summary>What is to be said of the page's settings. Null where there are none.</summary>
        public CheckResult? Stored { get; init; }

        public static Setup Of(ConfigTable config, CheckResult result) =>
            new(config, DaemonHost.Configure(config).BuildServiceProvider(), result);
    }
}
