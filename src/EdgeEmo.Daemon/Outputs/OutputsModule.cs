using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Outputs.Button;
using EdgeEmo.Daemon.Outputs.LeftOn;
using EdgeEmo.Daemon.Outputs.Light;
using EdgeEmo.Daemon.Outputs.Rules;
using EdgeEmo.Devices.Lights;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Daemon.Outputs;

/// <summary>Pins, rules, lights and the button. What is not configured stays idle, and costs nothing.</summary>
internal static class OutputsModule
{
    public static void Add(ConfigTable config, IServiceCollection services)
    {
        var wiring = new Wiring(config.Table("gpio"));
        var words = new EmotionVocabulary(config);
        var settings = new OutputSettings(
            wiring,
            RuleSettings.Read(config, wiring, words),
            LightSettings.Read(config, wiring),
            ButtonSettings.Read(config, wiring, words)
        );
        services
            .AddSingleton<IBoard>(new LinuxBoard(wiring.Chip))
            .AddSingleton<OpenBoard>(provider =>
                chip => chip == wiring.Chip ? provider.GetRequiredService<IBoard>() : new LinuxBoard(chip)
            )
            .AddSingleton<OffMessages>()
            .AddSingleton<OutputContext>()
            .AddSingleton<ButtonCommands>()
            .AddLive(settings)
            .AddLive(words.Unknown)
            .AddPart<LeftOnGuard>()
            .AddPart<UnknownEmotionWarning>()
            .AddPart<RuleRunner>()
            .AddPart<LightDirector>()
            .AddPart<PushButton>()
            .AddPart<OutputChanges>()
            .AddPart<OutputTryouts>();
    }
}

/// <param name="Button">Null when there is none.</param>
internal sealed record OutputSettings(Wiring Wiring, RuleSettings Rules, LightSettings Light, ButtonSettings? Button);
