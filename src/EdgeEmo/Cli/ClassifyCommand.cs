using System.CommandLine;
using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Publishers;
using EdgeEmo.Daemon.Sources;
using EdgeEmo.Storage.Profiles;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Cli;

internal static class ClassifyCommand
{
    public static Command Create()
    {
        var path = new Argument<string>("RECORDING") { Description = "An EDF, XDF, CSV or .hex file" };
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
        var signals = new Option<bool>("--signals")
        {
            Description = "Add band powers, eyes, blinks and muscle tension to each line",
        };
        var command = new Command("classify", "Print the state of each second of a recording, one JSON object a line")
        {
            path,
            profile,
            method,
            signals,
        };
        var flags = new ConfigFlags(command).WithRecording();
        command.SetAction(parsed =>
            Run(
                parsed.GetRequiredValue(path),
                parsed.GetValue(profile),
                parsed.GetValue(method)?.ToLowerInvariant(),
                parsed.GetValue(signals),
                flags.Load(parsed)
            )
        );
        return command;
    }

    private static void Run(string path, string? profilePath, string? method, bool hasSignals, ConfigTable config)
    {
        using var recording = SourceSettings.Read(config).Open(path);
        FilePlayer.RequireElectrodes(recording, path);
        var replay = new Replay(
            recording,
            path,
            Choose(profilePath, method, recording.Format.Montage),
            CommandRunner.Warn
        )
        {
            MeasuresSignals = hasSignals,
        };
        using var printer = new StatePrinter(replay, PaletteSettings.Read(config));

        // Unless the configuration changes them, a recording of our own is played with the settings it was made with.
        var options = MethodSettings.Read(config).Engine;
        var seconds = replay.Run(options == new EngineOptions() ? null : options, printer);
        CommandRunner.WarnOfEach([.. recording.Warnings, .. replay.Notes]);

        if (seconds == 0)
        {
            CommandRunner.Warn($"{path} is shorter than one second, so it has no state.");
        }
    }

    /// <summary>Null leaves the choice to the recording.</summary>
    private static ModelChoice? Choose(string? profilePath, string? method, Montage montage)
    {
        if (profilePath is not null)
        {
            return new ModelChoice(ModelOf(profilePath, method), Path.GetFileNameWithoutExtension(profilePath));
        }

        return method is null ? null : new ModelChoice(EmotionModel.Uncalibrated(method, montage), null);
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

        var trials = ProfileFile.Read(profilePath).Trials;
        return Trainer.Train(trials, TrainRequest.SwitchTo(TrainRequest.CheckMethod(method), summary.Options)).Model;
    }

    private sealed class StatePrinter(Replay replay, Palette palette) : ISecondObserver, IDisposable
    {
        private const int BufferBytes = 64 * 1024;

        private readonly StateJson _json = new(FilePlayer.Name, palette) { HasSignals = replay.MeasuresSignals };
        private readonly BufferedStream _output = new(Console.OpenStandardOutput(), BufferBytes);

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
