using System.CommandLine;
using System.CommandLine.Parsing;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Sources;

namespace EdgeEmo.Cli;

internal static class MonitorCommand
{
    public static Command Create()
    {
        var json = new Option<bool>("--json") { Description = "Print each state as JSON" };
        var count = SecondsOption();
        var command = new Command("monitor", "Show a running daemon's states") { json, count };
        var flags = new ConfigFlags(command).WithRunningDaemon();
        command.SetAction(
            (parsed, _) =>
                RunAsync(flags.Load(parsed, ConfigFlags.InstalledConfig), parsed.GetValue(count), parsed.GetValue(json))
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
        option.Validators.Add(RequirePositive);
        return option;
    }

    /// <param name="count">Null goes on until it is stopped.</param>
    public static async Task ShowStatesAsync(DaemonClient daemon, int? count, bool printsJson, CancellationToken stop)
    {
        using var output = new EndlessOutput();
        string? headsetMessage = null;
        var shown = 0;
        try
        {
            while (count is null || shown < count)
            {
                var message = await daemon.NextAsync(stop);
                if (message.Subtopic == Topics.State.Name)
                {
                    var line = printsJson ? message.Text : Describe(Wire.Read<StateMessage>(message.Payload));
                    if (!output.TryWriteLine(line))
                    {
                        return;
                    }

                    shown++;
                }
                else if (message.As(Topics.Headset) is { } headset && headset.Message != headsetMessage)
                {
                    headsetMessage = headset.Message;
                    Console.Error.WriteLine(headsetMessage ?? "EEG is arriving.");
                }
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // Ctrl+C is how this command is meant to end.
        }
    }

    private static async Task RunAsync(ConfigTable config, int? count, bool printsJson)
    {
        using var signal = new StopSignal();
        using var daemon = await DaemonClient.ConnectAsync(config, TimeProvider.System, signal.Token);
        await ShowStatesAsync(daemon, count, printsJson, signal.Token);
    }

    private static void RequirePositive(OptionResult result)
    {
        if (result.Tokens is [var token] && !(int.TryParse(token.Value, out var seconds) && seconds > 0))
        {
            result.AddError("--seconds must be a whole number from 1.");
        }
    }

    private static string Describe(StateMessage state)
    {
        var answer = state.Reason is { } reason
            ? $"no answer: {Wire.NameOf(reason).Replace('_', ' ')}"
            : $"{state.Emotion, -10} confidence {state.Confidence:0.00}  "
                + $"valence {Signed(state.Valence)}  arousal {Signed(state.Arousal)}";
        var simulated = state.Source == SimulatorKind.Name ? ", simulated" : "";
        var remedy = state.Match == ProfileMatch.Poor ? "  poor match: choose the wearer, or check in" : "";
        return $"t={state.T, -5} {answer}  ({Wire.NameOf(state.Trust)}{simulated}){remedy}";
    }

    private static string Signed(double? axis) => axis is null ? "  n/a" : $"{axis:+0.00;-0.00;+0.00}";
}
