using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Outputs.Button;
using EdgeEmo.Daemon.Outputs.LeftOn;
using EdgeEmo.Daemon.Outputs.Light;
using EdgeEmo.Daemon.Outputs.Rules;
using EdgeEmo.Devices.Lights;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Daemon.Outputs;

/// <summary>Pins, rules, lights and the button. What is not configured is not started, and costs nothing.</summary>
internal static class OutputsModule
{
    public static void Add(ConfigTable config, IServiceCollection services)
    {
        var wiring = new Wiring(config.Table("gpio"));
        var words = new EmotionVocabulary(config);
        var rules = RuleSettings.Read(config, wiring, words);
        var light = LightSettings.Read(config, wiring);
        var button = ButtonSettings.Read(config, wiring, words);
        services
            .AddSingleton<IBoard>(new LinuxBoard(wiring.Chip))
            .AddSingleton<OpenBoard>(provider =>
                chip => chip == wiring.Chip ? provider.GetRequiredService<IBoard>() : new LinuxBoard(chip)
            )
            .AddSingleton<OffMessages>()
            .AddSingleton<OutputContext>()
            .AddSingleton(wiring)
            .AddSingleton(rules)
            .AddSingleton(light)
            .AddPart<LeftOnGuard>();
        services.AddSingleton(words.Unknown);
        if (words.Unknown.Warnings.Count > 0)
        {
            services.AddPart<UnknownEmotionWarning>();
        }

        if (rules.Pins.Count + rules.Rules.Count > 0)
        {
            services.AddPart<RuleRunner>();
        }

        if (light.Devices.Count + light.Lamps.Count > 0)
        {
            services.AddPart<LightDirector>();
        }

        if (button is not null)
        {
            services.AddSingleton(button).AddSingleton<ButtonCommands>().AddPart<PushButton>();
        }
    }
}
