using System.CommandLine;
using System.Text.Json;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Sources;
using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Cli;

internal static class InspectCommand
{
    private const int ShownMarkers = 20;

    public static Command Create()
    {
        var path = new Argument<string>("RECORDING") { Description = "An EDF, BDF, CSV or .hex file" };
        var json = new Option<bool>("--json") { Description = "Print one JSON object" };
        var command = new Command("inspect", "Show what a recording holds, and what had to be assumed to read it")
        {
            path,
            json,
        };
        var flags = new ConfigFlags(command).WithRecording();
        command.SetAction(parsed =>
        {
            using var recording = SourceSettings.Read(flags.Load(parsed)).Open(parsed.GetRequiredValue(path));
            var summary = RecordingSummary.Of(recording);
            Action<RecordingSummary> print = parsed.GetValue(json) ? PrintJson : PrintText;
            print(summary);
            summary.Warnings.ToList().ForEach(CommandRunner.Warn);
        });
        return command;
    }

    private static void PrintText(RecordingSummary summary)
    {
        Console.WriteLine($"Format:   {summary.Layout}");
        Console.WriteLine($"Rate:     {(summary.RateHz is { } rateHz ? $"{rateHz:0.###} Hz" : "none")}");
        Console.WriteLine(
            $"Length:   {summary.Seconds:0.###} s{(summary.LostSeconds > 0 ? $", of which {summary.LostSeconds:0.###} s are gaps" : "")}"
        );
        Console.WriteLine(
            $"Channels: {summary.Channels.Count, -4}{(summary.Channels.Count > 0 ? $"{"mean (uV)", 12}{"std (uV)", 12}" : "")}".TrimEnd()
        );
        foreach (var channel in summary.Channels)
        {
            Console.WriteLine(
                $"  {channel.Name, -12}{channel.MeanMicrovolts, 12:0.00}{channel.StdMicrovolts, 12:0.00}"
            );
        }

        Console.WriteLine($"Markers:  {summary.Markers.Count}");
        foreach (var marker in summary.Markers.Take(ShownMarkers))
        {
            Console.WriteLine(
                $"  {marker.AtSeconds, 10:0.000} s  {Names.Quote(marker.Text)}{(marker.DurationSeconds is { } seconds ? $" for {seconds:0.###} s" : "")}"
            );
        }

        if (summary.Markers.Count > ShownMarkers)
        {
            Console.WriteLine($"  ... and {summary.Markers.Count - ShownMarkers} more, which --json lists");
        }
    }

    private static void PrintJson(RecordingSummary summary)
    {
        using var output = Console.OpenStandardOutput();
        using var json = new Utf8JsonWriter(output, Json.WriterOptions);
        void Number(string name, double? value, int decimals = 7)
        {
            json.WritePropertyName(name);
            json.WriteRawValue(value is { } number ? Math.Round(number, decimals).ToString("R") : "null");
        }

        json.WriteStartObject();
        json.WriteString("format", summary.Layout);
        Number("rate_hz", summary.RateHz);
        Number("seconds", summary.Seconds);
        Number("lost_seconds", summary.LostSeconds);
        json.WriteStartArray("channels");
        foreach (var channel in summary.Channels)
        {
            json.WriteStartObject();
            json.WriteString("name", channel.Name);
            Number("mean_uv", channel.MeanMicrovolts, decimals: 4);
            Number("std_uv", channel.StdMicrovolts, decimals: 4);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartArray("markers");
        foreach (var marker in summary.Markers)
        {
            json.WriteStartObject();
            Number("t", marker.AtSeconds);
            if (marker.DurationSeconds is not null)
            {
                Number("seconds", marker.DurationSeconds);
            }

            json.WriteString("text", marker.Text);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartArray("warnings");
        summary.Warnings.ToList().ForEach(json.WriteStringValue);
        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
        output.WriteByte((byte)'\n');
    }
}
