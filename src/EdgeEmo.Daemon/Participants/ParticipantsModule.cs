using EdgeEmo.Daemon.Config;
using EdgeEmo.Storage.Studies;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Daemon.Participants;

/// <summary>The people of a study. It has no settings, and does nothing until it is asked.</summary>
internal static class ParticipantsModule
{
    public static void Add(ConfigTable _, IServiceCollection services) =>
        services
            .AddSingleton<StudyCensus>()
            .AddSingleton<Verdicts>()
            .AddSingleton<ParticipantList>()
            .AddSingleton<Consents>()
            .AddSingleton<Withdrawal>()
            .AddPart<ParticipantActions>();
}
