using System.CommandLine;
using EdgeEmo.Core;
using EdgeEmo.Core.Analysis;
using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Sources;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Cli;

internal static class FeaturesCommand
{
    private const int BufferCharacters = 64 * 1024;
    private const int LongestNumber = 32;

    private static readonly string[] FlagsThatAProfileDecides =
    [
        "--raw",
        "--method",
        "--electrodes",
        "--bands",
        "--variants",
        "--ica",
    ];

    public static Command Create()
    {
        var path = new Argument<string>("RECORDING") { Description = "An EDF, XDF, CSV or .hex file" };
        var output = new Option<string>("--out")
        {
            Description = "Write to this file instead of standard output",
            HelpName = "FILE",
        };
        var profile = new Option<string>("--model")
        {
            Description = "Take the method, its options and its ICA from this profile",
            HelpName = "FILE",
        };
        var raw = new Option<bool>("--raw")
        {
            Description = "No mains notch, repair or quality check: for comparing with other software",
        };
        var command = new Command("features", "Write a method's features for each second of a recording, as CSV")
        {
            path,
            output,
            profile,
            raw,
        };
        var flags = new ConfigFlags(command).WithMethod().WithMethodOptions().WithRecording();
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(profile) is not null)
            {
                RefuseFlagsThatAProfileDecides(parsed);
            }

            Run(
                parsed.GetRequiredValue(path),
                parsed.GetValue(output),
                parsed.GetValue(profile),
                parsed.GetValue(raw),
                flags.Load(parsed)
            );
        });
        return command;
    }

    private static void RefuseFlagsThatAProfileDecides(ParseResult parsed)
    {
        var clash = parsed.Tokens.Select(token => token.Value).FirstOrDefault(FlagsThatAProfileDecides.Contains);
        if (clash is not null)
        {
            throw new InputException(
                $"--model and {clash} do not go together, as the profile decides how features are made: leave one out."
            );
        }
    }

    private static void Run(string path, string? outputPath, string? profilePath, bool isRaw, ConfigTable config)
    {
        var options = MethodSettings.Read(config).Options;
        using var recording = SourceSettings.Read(config).Open(path);
        FilePlayer.RequireElectrodes(recording, path);
        var series = profilePath is null
            ? new FeatureSeries(recording, options, isRaw)
            : new FeatureSeries(recording, ModelOf(profilePath));
        CommandRunner.WarnOfEach(series.Notes);
        if (profilePath is null && !isRaw && WantsIca(options))
        {
            CommandRunner.Warn(
                "ICA is learnt from a calibration, so these features are without it. Add --model to apply a profile's."
            );
        }

        if (outputPath is null)
        {
            using var output = Console.OpenStandardOutput();
            Write(series, output);
        }
        else
        {
            OutputPath.Check(outputPath, [path, profilePath]);
            AtomicFile.Replace(outputPath, file => Write(series, file));
        }

        CommandRunner.WarnOfEach(recording.Warnings);
    }

    private static bool WantsIca(MethodOptions options) =>
        options.Ica ?? MethodCatalog.Find(options.Method).UsesIcaByDefault;

    private static EmotionModel ModelOf(string profilePath) =>
        ProfileFile.ReadSummary(profilePath).Model
        ?? throw new InputException($"{profilePath} has trials but was never trained. Use --method instead.");

    private static void Write(FeatureSeries series, Stream output)
    {
        using var writer = new StreamWriter(output, bufferSize: BufferCharacters, leaveOpen: true);
        string[] names = [.. series.Names];
        var emptyCells = new string(',', names.Length);
        var hasValues = false;
        writer.WriteLine($"t,quality,{string.Join(',', names)}");
        series.Read(
            (t, quality, values) =>
            {
                Span<char> number = stackalloc char[LongestNumber];
                writer.Write($"{t},{quality:0.00}");
                foreach (var value in values)
                {
                    writer.Write(',');
                    writer.Write(value.TryFormat(number, out var length) ? number[..length] : "");
                }

                writer.WriteLine(values.IsEmpty ? emptyCells : "");
                hasValues |= !values.IsEmpty;
            }
        );
        if (!hasValues)
        {
            CommandRunner.Warn(
                "No second has features: the recording is too short for this method, or does not look like EEG."
            );
        }
    }
}
