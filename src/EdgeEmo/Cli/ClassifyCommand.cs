using System.CommandLine;
using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Sources;
using EdgeEmo.Daemon.Topics;
using EdgeEmo.Storage.Profiles;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Cli;

internal static class ClassifyCommand
{
    public static Command Create()
    {
        var path = new Argument<string>("RECORDING") { Description = "An EDF, CSV or .hex file" };
        var profile = new Option<string>("--model")
        {
            Description = "A profile, from train or from the daemon",
            HelpName = "FILE",
        };
        var method = new Option<string>("--method")
        {
            Description = "Without --model, a method that needs no calibration; with it, one to train from its trials",
            HelpName = "M",
        };
        var command = new Command("classify", "Print the state of each second of a recording, one JSON object a line")
        {
            path,
            profile,
            method,
        };
        var flags = new ConfigFlags(command).WithRecording();
        command.SetAction(parsed =>
            Run(
                parsed.GetRequiredValue(path),
                parsed.GetValue(profile),
                parsed.GetValue(method)?.ToLowerInvariant(),
                flags.Load(parsed)
            )
        );
        return command;
    }

    private static void Run(string path, string? profilePath, string? method, ConfigTable config)
    {
        using var recording = SourceSettings.Read(config).Open(path);
        FilePlayer.RequireElectrodes(recording, path);
        var choice =
            profilePath is not null
                ? new ModelChoice(ModelOf(profilePath, method), Path.GetFileNameWithoutExtension(profilePath))
            : method is not null ? new ModelChoice(EmotionModel.Uncalibrated(method, recording.Format.Montage), null)
            : null;
        var replay = new Replay(recording, path, choice, CommandRunner.Warn);
        using var printer = new StatePrinter(replay, PaletteSettings.Read(config));

        // Unless the configuration changes them, a recording of our own is played with the settings that it was made with.
        var options = MethodSettings.Read(config).Engine;
        var seconds = replay.Run(options == new EngineOptions() ? null : options, printer);
        recording.Warnings.Concat(replay.Notes).ToList().ForEach(CommandRunner.Warn);
        if (seconds == 0)
        {
            CommandRunner.Warn($"{path} is shorter than one second, so it has no state.");
        }
    }

    private static EmotionModel ModelOf(string profilePath, string? method)
    {
        var summary = ProfileFile.ReadSummary(profilePath);
        if (method is null || method == summary.Model?.Method)
        {
            return summary.Model
                ?? throw new InputException(
                    $"{profilePath} has trials but was never trained. Add --method {MethodOptions.DefaultMethod}."
                );
        }

        return Trainer
            .Train(
                ProfileFile.Read(profilePath).Trials,
                MethodRequest.SwitchTo(MethodSettings.CheckName(method), summary.Options)
            )
            .Model;
    }

    private sealed class StatePrinter(Replay replay, Palette palette) : ISecondObserver, IDisposable
    {
        private readonly StateJson _json = new(FilePlayer.FileKind, palette);
        private readonly BufferedStream _output = new(Console.OpenStandardOutput(), 64 * 1024);

        public void OnSecond(in EmotionState state, EegWindow raw)
        {
            _output.Write(_json.Write(new LiveState(state, Time: null, replay.Profile)));
            _output.WriteByte((byte)'\n');
        }

        public void Dispose()
        {
            _output.Dispose();
            _json.Dispose();
        }
    }
}
