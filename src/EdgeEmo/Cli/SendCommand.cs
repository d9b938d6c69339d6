using System.CommandLine;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Mqtt;

namespace EdgeEmo.Cli;

internal static class SendCommand
{
    public static Command Create()
    {
        var action = new Argument<string>("ACTION") { Description = "Such as label, train, profile or pause" };
        var fields = new Argument<string>("JSON") { Description = "Its fields", DefaultValueFactory = _ => "{}" };
        var command = new Command("send", "Send one request to a running daemon and print the answer")
        {
            action,
            fields,
        };
        var flags = new ConfigFlags(command).WithBroker();
        command.SetAction(
            async (parsed, stop) =>
            {
                var (name, request) = (
                    Names.Check(parsed.GetRequiredValue(action), "The action"),
                    ParseFields(parsed.GetRequiredValue(fields))
                );
                using var daemon = await DaemonClient.ConnectAsync(
                    flags.Load(parsed, ConfigFlags.InstalledConfig),
                    stop
                );
                Console.WriteLine(Encoding.UTF8.GetString(Json.Bytes(await daemon.RequestAsync(name, request, stop))));
            }
        );
        return command;
    }

    private static JsonObject ParseFields(string text)
    {
        try
        {
            return JsonNode.Parse(text, documentOptions: new() { AllowDuplicateProperties = false }) as JsonObject
                ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw new InputException(
                $"{Names.Quote(text)} is not a JSON object. Quote it for the shell, like '{{\"label\":\"calm\"}}'."
            );
        }
    }
}
