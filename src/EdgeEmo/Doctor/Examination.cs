using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Daemon.Mqtt;
using EdgeEmo.Daemon.Recording;
using EdgeEmo.Daemon.Sources;
using EdgeEmo.Devices.Emotiv;
using EdgeEmo.Devices.Lights;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Doctor;

/// <summary>Every check, in the order in which faults should be mended.</summary>
/// <param name="capture">Where to write what the dongle sends, if anywhere.</param>
internal sealed class Examination(Machine machine, TimeProvider clock, TextWriter? capture)
{
    private static readonly TimeSpan ListeningTime = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan CaptureTime = TimeSpan.FromSeconds(10);

    private readonly SystemChecks _system = new(machine);

    public async IAsyncEnumerable<CheckResult> RunAsync(Func<ConfigTable> loadConfig)
    {
        var (config, services, verdict) = Configure(loadConfig);
        using var _ = services;
        var isConfigured = verdict.Outcome == Outcome.Ok;
        yield return verdict;
        foreach (var finding in CheckSource(services.GetRequiredService<SourceSettings>()))
        {
            yield return finding;
        }

        // With the defaults in place of a bad file, these would examine a broker, pins and folders that the user never meant.
        if (isConfigured)
        {
            var (device, recording) = (
                services.GetRequiredService<DeviceSettings>(),
                services.GetRequiredService<RecordingSettings>()
            );
            var broker = await new BrokerChecks(
                services.GetRequiredService<MqttSettings>(),
                device.Id,
                clock
            ).RunAsync();
            var board = new BoardChecks(config, services.GetRequiredService<IBoard>(), machine).Run();
            var disks = new[] { device.StateDir, recording.Folder }
                .OfType<string>()
                .Select(folder =>
                    _system.CheckDisk(
                        folder,
                        folder == (recording.Folder ?? device.StateDir) ? recording.MinFreeBytes : 0
                    )
                );
            foreach (var finding in broker.Concat(board).Concat(disks))
            {
                yield return finding;
            }
        }

        yield return _system.CheckClock(clock.GetUtcNow());
    }

    private static (ConfigTable Config, ServiceProvider Services, CheckResult Verdict) Configure(
        Func<ConfigTable> loadConfig
    )
    {
        try
        {
            var config = loadConfig();
            return (
                config,
                DaemonHost.Configure(config).BuildServiceProvider(),
                CheckResult.Ok("config", "Every setting is valid.")
            );
        }
        catch (InputException failure)
        {
            var defaults = new ConfigTable();
            var verdict = CheckResult.Fault(
                "config",
                failure.Message,
                "Correct it, and run this again: the broker, pins and disk were not checked."
            );
            return (defaults, DaemonHost.Configure(defaults).BuildServiceProvider(), verdict);
        }
    }

    private IEnumerable<CheckResult> CheckSource(SourceSettings source)
    {
        if (!OperatingSystem.IsLinux())
        {
            yield return CheckResult.Skipped("dongle", DongleMessages.NotLinux);
            yield break;
        }

        yield return _system.CheckLibraries();
        if (source.From != SourceSettings.DongleName)
        {
            yield return CheckReplay(source);
            yield break;
        }

        yield return _system.CheckUsb();
        if (_system.HasLibudev)
        {
            using var visit = new DongleVisit(clock, capture);
            visit.Listen(
                new DongleSource(source.Dongle, clock) { Observer = visit },
                capture is null ? ListeningTime : CaptureTime
            );
            foreach (var finding in HeadsetChecks.Judge(visit, machine))
            {
                yield return finding;
            }
        }
    }

    private CheckResult CheckReplay(SourceSettings source)
    {
        try
        {
            source.Create(clock);
            return CheckResult.Ok("source", $"The EEG comes from {source.From}, so the dongle was not checked.");
        }
        catch (InputException failure)
        {
            return CheckResult.Fault("source", failure.Message, "Correct that, or set source.from to \"dongle\".");
        }
    }
}
