using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeEmo.Daemon.Mqtt;

namespace EdgeEmo.Cli;

internal static class MonitorCommand
{
    public static Command Create()
    {
        var json = new Option<bool>("--json") { Description = "Print each state as JSON" };
        var count = SecondsOption();
        var command = new Command("monitor", "Show a running daemon's states") { json, count };
        var flags = new ConfigFlags(command).WithBroker();
        command.SetAction(
            async (parsed, _) =>
            {
                using var signal = new StopSignal();
                using var daemon = await DaemonClient.ConnectAsync(
                    flags.Load(parsed, ConfigFlags.InstalledConfig),
                    signal.Token
                );
                await ShowStatesAsync(daemon, parsed.GetValue(count), parsed.GetValue(json), signal.Token);
            }
        );
        return command;
    }

    public static Option<int?> SecondsOption()
    {
        var option = new Option<int?>("--seconds")
        {
            Description = "Stop after this many states; otherwise at Ctrl+C",
            HelpName = "N",
        };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && !(int.TryParse(token.Value, out var seconds) && seconds > 0))
            {
                result.AddError("--seconds must be a whole number from 1.");
            }
        });
        return option;
    }

    public static async Task ShowStatesAsync(DaemonClient daemon, int? count, bool printsJson, CancellationToken stop)
    {
        using var output = new EndlessOutput();
        string? headsetMessage = null;
        try
        {
            for (var shown = 0; shown != count; )
            {
                var (topic, payload) = await daemon.NextAsync(stop);
                if (topic == "state")
                {
                    if (!output.TryWriteLine(printsJson ? payload : Describe(JsonNode.Parse(payload)!)))
                    {
                        return;
                    }

                    shown++;
                }
                else if (
                    topic == "headset"
                    && (string?)JsonNode.Parse(payload)!["message"] is var message
                    && message != headsetMessage
                )
                {
                    Console.Error.WriteLine(message ?? "EEG is arriving.");
                    headsetMessage = message;
                }
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // Ctrl+C is how this command is meant to end.
        }
    }

    private static string Describe(JsonNode state)
    {
        static string Axis(JsonNode? value) => value is null ? "  n/a" : $"{(double)value:+0.00;-0.00;+0.00}";
        var origin = $"{state["trust"]}{((string?)state["source"] == "sim" ? ", simulated" : "")}";
        var answer = (string?)state["emotion"] is { } emotion
            ? $"{emotion, -10} confidence {(double?)state["confidence"]:0.00}  valence {Axis(state["valence"])}  arousal {Axis(state["arousal"])}"
            : $"no answer: {((string?)state["reason"])?.Replace('_', ' ')}";
        return $"t={state["t"], -5} {answer}  ({origin})";
    }
}
