using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Studies;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Daemon.Recording;

internal static class RecordingModule
{
    public static void Add(ConfigTable config, IServiceCollection services)
    {
        var settings = RecordingSettings.Read(config.Table("recording"));
        services
            .AddLive(settings)
            .AddLive(new DiskReserve(settings.MinFreeBytes))
            .AddLive(SamplingSettings.Read(config.Table("sampling"), settings))
            .AddSingleton(provider => new StudyFolder(
                settings.FolderOn(provider.GetRequiredService<DeviceSettings>()),
                Disk.Instance
            ))
            .AddSingleton<RecordingFeed>()
            .AddSingleton<RecordingChain>()
            .AddSingleton<TrialLog>()
            .AddSingleton<QuestionLog>()
            .AddSingleton<QuestionFeed>()
            .AddSingleton<ExperienceSampler>()
            .AddSingleton<Recorder>()
            .AddPart<RecordingTap>()
            .AddPart<RecorderThread>()
            .AddPart<RecordingDates>()
            .AddPart<RecordingActions>()
            .AddPart<RecordingChanges>();
    }
}
