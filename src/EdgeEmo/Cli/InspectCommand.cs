using System.CommandLine;
using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Sources;
using EdgeEmo.Reports;
using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Cli;

internal static class InspectCommand
{
    private const int ShownMarkers = 20;

    public static Command Create()
    {
        var path = new Argument<string>("RECORDING") { Description = "An EDF, BDF, XDF, CSV or .hex file" };
        var json = new Option<bool>("--json") { Description = "Print one JSON object" };
        var command = new Command("inspect", "Show what a recording holds, and what had to be assumed to read it")
        {
            path,
            json,
        };
        var flags = new ConfigFlags(command).WithRecording();
        command.SetAction(parsed => Run(parsed.GetRequiredValue(path), parsed.GetValue(json), flags.Load(parsed)));
        return command;
    }

    private static void Run(string path, bool printsJson, ConfigTable config)
    {
        using var recording = SourceSettings.Read(config).Open(path);
        var summary = RecordingSummary.Of(recording);
        if (printsJson)
        {
            // As bytes, because the terminal's encoding may not be able to spell a marker.
            using var output = Console.OpenStandardOutput();
            output.Write(PrintedJson.Utf8Of(InspectOutput.Of(summary)));
            output.Write("\n"u8);
        }
        else
        {
            PrintHead(summary);
            PrintChannels(summary.Channels);
            PrintMarkers(summary.Markers);
        }

        CommandRunner.WarnOfEach(summary.Warnings);
    }

    private static void PrintHead(RecordingSummary summary)
    {
        var rate = summary.RateHz is { } rateHz ? $"{rateHz:0.###} Hz" : "none";
        var gaps = summary.LostSeconds > 0 ? $", of which {summary.LostSeconds:0.###} s are gaps" : "";
        Console.WriteLine($"Format:   {summary.Layout}");
        Console.WriteLine($"Rate:     {rate}");
        Console.WriteLine($"Length:   {summary.Seconds:0.###} s{gaps}");
    }

    private static void PrintChannels(IReadOnlyList<ChannelSummary> channels)
    {
        var headings = channels.Count > 0 ? $"{"mean (uV)", 12}{"std (uV)", 12}" : "";
        Console.WriteLine($"Channels: {channels.Count, -4}{headings}".TrimEnd());
        foreach (var channel in channels)
        {
            Console.WriteLine(
                $"  {channel.Name, -12}{channel.MeanMicrovolts, 12:0.00}{channel.StdMicrovolts, 12:0.00}"
            );
        }
    }

    private static void PrintMarkers(IReadOnlyList<Marker> markers)
    {
        Console.WriteLine($"Markers:  {markers.Count}");
        foreach (var marker in markers.Take(ShownMarkers))
        {
            var duration = marker.DurationSeconds is { } seconds ? $" for {seconds:0.###} s" : "";
            Console.WriteLine($"  {marker.AtSeconds, 10:0.000} s  {Names.Quote(marker.Text)}{duration}");
        }

        if (markers.Count > ShownMarkers)
        {
            Console.WriteLine($"  ... and {markers.Count - ShownMarkers} more, which --json lists");
        }
    }
}
