using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Mqtt;
using EdgeEmo.Daemon.Outputs.Button;
using EdgeEmo.Daemon.Outputs.Light;
using EdgeEmo.Daemon.Outputs.Rules;
using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Daemon.Outputs;

/// <summary>"Try it": the outputs take unsaved settings for a few seconds, and one of them shows itself.</summary>
internal sealed class OutputTryouts(
    Live<OutputSettings> settings,
    Live<MqttSettings> broker,
    OutputChanges changes,
    OutputContext context,
    LightDirector light,
    RuleRunner rules,
    PushButton button,
    StatusFeed status
) : ITriesSettings
{
    private const int SwitchedOnSeconds = 2;
    private const int ReceiptSeconds = 3;
    private const int PressSeconds = 10;

    /// <summary>In this order they also show whether a strip's colours are swapped.</summary>
    private static readonly Rgb[] Colors = [new(255, 0, 0), new(0, 255, 0), new(0, 0, 255)];

    public Task<TryOutcome>? TryOut(string name, CheckedSettings candidate, CancellationToken stop)
    {
        var outputs = candidate.Get<OutputSettings>();
        if (Find(name, outputs) is not { } tryout)
        {
            return null;
        }

        if (tryout.Topic is not null && !candidate.Get<MqttSettings>().IsSameAs(broker.Value))
        {
            throw new InputException("Lamps and rules are tried on the broker in use. Store the new broker first.");
        }

        return status.Current.IsPaused && name != PushButton.Name
            ? throw new InputException("The daemon is paused, which keeps the outputs off. Resume it first.")
            : RunAsync(tryout, outputs, stop);
    }

    private static TryOutcome Worked(string message) => new(Worked: true, message);

    private static TryOutcome Failed(string message) => new(Worked: false, message);

    private Tryout? Find(string name, OutputSettings outputs)
    {
        if (outputs.Light.Lamps.FirstOrDefault(lamp => lamp.Name == name) is { } found)
        {
            return new Tryout(name, found.CommandTopic, stop => ShowColorsAsync(name, stop));
        }

        if (outputs.Light.Devices.Any(device => device.Name == name))
        {
            return new Tryout(name, Topic: null, stop => ShowColorsAsync(name, stop));
        }

        if (outputs.Rules.Rules.FirstOrDefault(rule => rule.Name == name) is { } configured)
        {
            return new Tryout(name, configured.Topic, stop => SwitchOnceAsync(name, configured.GoesOff, stop));
        }

        if (outputs.Rules.Pins.Any(entry => entry.Name == name))
        {
            return new Tryout(RuleRunner.PinsName, Topic: null, stop => SwitchOnceAsync(name, goesOff: true, stop));
        }

        return name == PushButton.Name && outputs.Button is not null
            ? new Tryout(name, Topic: null, AwaitPressAsync)
            : null;
    }

    private async Task<TryOutcome> RunAsync(Tryout tryout, OutputSettings outputs, CancellationToken stop)
    {
        if (tryout.Topic is not null && ProblemOf(MqttLink.Part) is { } outage)
        {
            return Failed(outage);
        }

        // Dark from its first moment, or a new light would begin with the mood.
        light.TryOut(tryout.Part, color: default);
        button.IsBeingTried = tryout.Part == PushButton.Name;
        var isUnheard = false;
        changes.SwitchTo(outputs);
        try
        {
            // A lamp that says it is offline may be back by now, so only a device that did not open ends it here.
            if (tryout.Topic is null && ProblemOf(tryout.Part) is { } cause)
            {
                return Failed(cause);
            }

            var outcome = await tryout.ShowAsync(stop);
            if (tryout.Topic is { } topic && !await IsOffReceivedAsync(topic, stop))
            {
                isUnheard = ProblemOf(MqttLink.Part) is null;
                return Failed(
                    ProblemOf(MqttLink.Part)
                        ?? $"Nothing listens to {topic}. Check the topic, and that the device uses this broker."
                );
            }

            return ProblemOf(tryout.Part) is { } problem ? Failed(problem) : outcome;
        }
        finally
        {
            changes.SwitchTo(settings.Value);
            button.IsBeingTried = false;
            light.EndTryout();
            rules.EndTryout();

            // Or the "off" for each mistyped topic would be repeated for ever.
            if (isUnheard && !IsInUse(tryout.Topic!))
            {
                context.Offs.Forgive(tryout.Topic!);
            }
        }
    }

    private async Task<TryOutcome> ShowColorsAsync(string name, CancellationToken stop)
    {
        foreach (var color in Colors)
        {
            light.TryOut(name, color);
            await WaitAsync(seconds: 1, stop);
        }

        light.TryOut(name, color: default);
        return Worked(
            name == "buzzer" ? "It should have beeped three times." : "It should have shown red, green and blue."
        );
    }

    private async Task<TryOutcome> SwitchOnceAsync(string name, bool goesOff, CancellationToken stop)
    {
        rules.TryOut(name, isOn: true);
        await WaitAsync(SwitchedOnSeconds, stop);
        rules.TryOut(name, isOn: false);
        return Worked(
            goesOff
                ? $"It should have been on for {SwitchedOnSeconds} seconds."
                : "Its message was sent. It has no message for off, so what it switched on stays on."
        );
    }

    private async Task<TryOutcome> AwaitPressAsync(CancellationToken stop) =>
        await button.TryOutAsync(TimeSpan.FromSeconds(PressSeconds), stop) is { } press
            ? Worked($"That was a {Wire.NameOf(press)} press.")
            : Failed($"No press came in {PressSeconds} seconds. Check the pin, and what the button connects it to.");

    /// <summary>The broker tells of an "off" that no client has subscribed to, which therefore stays due.</summary>
    private async Task<bool> IsOffReceivedAsync(string topic, CancellationToken stop)
    {
        for (var second = 0; second < ReceiptSeconds && context.Offs.IsDue(topic); second++)
        {
            await WaitAsync(seconds: 1, stop);
        }

        return !context.Offs.IsDue(topic);
    }

    private bool IsInUse(string topic) =>
        settings.Value.Light.Lamps.Any(lamp => lamp.CommandTopic == topic)
        || settings.Value.Rules.Rules.Any(rule => rule.Topic == topic);

    private string? ProblemOf(string part) => context.Health.Problems.GetValueOrDefault(part);

    private Task WaitAsync(int seconds, CancellationToken stop) =>
        Task.Delay(TimeSpan.FromSeconds(seconds), context.Clock, stop);

    /// <param name="Part">Its name in <c>health</c>.</param>
    /// <param name="Topic">Null for what is wired.</param>
    private sealed record Tryout(string Part, string? Topic, Func<CancellationToken, Task<TryOutcome>> ShowAsync);
}
