using System.CommandLine;
using System.Text.Json;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Cli;

internal static class SendCommand
{
    public static Command Create()
    {
        var action = new Argument<string>("ACTION") { Description = $"One of: {string.Join(", ", ActionNames.All)}" };
        var fields = new Argument<string>("JSON")
        {
            Description = "Its fields, such as '{\"label\":\"calm\"}'",
            DefaultValueFactory = _ => "{}",
        };
        var command = new Command("send", "Send one request to a running daemon and print the answer")
        {
            action,
            fields,
        };
        var flags = new ConfigFlags(command).WithRunningDaemon();
        command.SetAction(
            async (parsed, stop) =>
            {
                var name = Names.Check(parsed.GetRequiredValue(action), "The action");
                var request = ParseFields(parsed.GetRequiredValue(fields));
                var config = flags.Load(parsed, ConfigFlags.InstalledConfig);
                using var daemon = await DaemonClient.ConnectAsync(config, TimeProvider.System, stop);
                Console.WriteLine(await daemon.SendAsync(name, request, stop));
            }
        );
        return command;
    }

    private static JsonElement ParseFields(string text)
    {
        try
        {
            var fields = JsonElement.Parse(text, new JsonDocumentOptions { AllowDuplicateProperties = false });
            return fields.ValueKind == JsonValueKind.Object ? fields : throw NotAnObject(text);
        }
        catch (JsonException)
        {
            throw NotAnObject(text);
        }
    }

    private static InputException NotAnObject(string text) =>
        new($"{Names.Quote(text)} is not a JSON object. Quote it for the shell, like '{{\"label\":\"calm\"}}'.");
}
