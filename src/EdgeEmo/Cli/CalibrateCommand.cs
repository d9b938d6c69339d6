using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Mqtt;

namespace EdgeEmo.Cli;

internal static class CalibrateCommand
{
    public static Command Create()
    {
        var command = new Command("calibrate", "Calibrate a running daemon, with the cues shown here");
        var fields = new Dictionary<string, Func<ParseResult, JsonNode?>>();
        void Add<T>(string field, string description, Func<T, JsonNode?> toJson)
        {
            var option = new Option<T>($"--{field.Replace('_', '-')}") { Description = description };
            command.Options.Add(option);
            fields[field] = parsed =>
                parsed.GetResult(option) is { Implicit: false } ? toJson(parsed.GetValue(option)!) : null;
        }

        Add<string>("profile", "The profile to make; otherwise the active one", name => name);
        Add<string>("labels", "The emotions, separated by commas", labels => Json.Array(labels.Split(',')));
        Add<int>("rounds", "How often each emotion comes", rounds => rounds);
        Add<int>("seconds", "The length of a trial", seconds => seconds);
        Add<int>("rest_seconds", "The rest before each trial", seconds => seconds);
        Add<string>("preset", "A published study's schedule and method", preset => preset);
        Add<string>("method", "The method to train", method => method);
        Add<bool>("ask_ratings", "Ask for valence and arousal after each trial", asks => asks);
        Add<bool>("append", "Add these rounds to the profile's trials", appends => appends);
        var flags = new ConfigFlags(command).WithBroker();
        command.SetAction(
            async (parsed, _) =>
            {
                using var signal = new StopSignal();
                using var daemon = await DaemonClient.ConnectAsync(
                    flags.Load(parsed, ConfigFlags.InstalledConfig),
                    signal.Token
                );
                var request = new JsonObject(
                    fields
                        .Select(field => KeyValuePair.Create(field.Key, field.Value(parsed)))
                        .Where(field => field.Value is not null)
                );
                try
                {
                    Console.WriteLine(ReportText.Format(await FollowAsync(daemon, request, signal.Token)));
                    return 0;
                }
                catch (OperationCanceledException) when (signal.Token.IsCancellationRequested)
                {
                    await daemon.RequestAsync("cancel", [], CancellationToken.None);
                    Console.Error.WriteLine("Cancelled. The profile is unchanged.");
                    return CommandRunner.Failure;
                }
            }
        );
        return command;
    }

    /// <summary>Starts a calibration, shows its cues on standard error, and gives its report.</summary>
    public static async Task<JsonNode> FollowAsync(
        DaemonClient daemon,
        JsonObject request,
        CancellationToken stop,
        bool showsRests = true
    )
    {
        var plan = await daemon.RequestAsync("calibrate", request, stop);
        if (showsRests)
        {
            Console.Error.WriteLine(
                $"Calibrating profile '{plan["profile"]}' takes about {Math.Ceiling((int)plan["duration_s"]! / 60.0)} min. Sit still. Ctrl+C cancels."
            );
        }

        if ((string?)plan["warning"] is { } warning)
        {
            CommandRunner.Warn(warning);
        }

        string? lastCue = null;
        Task<string?>? typing = null;
        while (true)
        {
            var (topic, payload) = await daemon.NextAsync(stop);
            if (topic != "calibration")
            {
                continue;
            }

            var progress = JsonNode.Parse(payload)!;
            var phase = (string?)progress["phase"];
            switch (phase)
            {
                case "done":
                    return progress["report"]!;
                case "failed" or "cancelled" or "idle":
                    throw new InvalidOperationException(
                        $"The calibration did not finish. {(string?)progress["message"] ?? "It was cancelled."}"
                    );
                default:
                    break;
            }

            if (CueOf(progress) is var cue && cue != lastCue && (showsRests || phase != "rest"))
            {
                Console.Error.WriteLine(lastCue = cue);
            }

            if (phase == "rating")
            {
                typing = await TakeRatingAsync(
                    daemon,
                    typing ?? Task.Run(Console.ReadLine, CancellationToken.None),
                    stop
                );
            }
        }
    }

    private static string CueOf(JsonNode progress) =>
        (string?)progress["phase"] switch
        {
            "rest" =>
                $"Rest for {progress["total_s"]} s. Next: {progress["next_label"]}. {progress["message"]}".TrimEnd(),
            "trial" =>
                $"Trial {progress["trial"]} of {progress["trials"]}: feel {progress["label"]} for {progress["total_s"]} s. {progress["message"]}".TrimEnd(),
            "rating" =>
                $"How did trial {progress["trial"]} feel? Type valence (1 unpleasant to 9 pleasant) and arousal (1 calm to 9 excited), such as: 7 3",
            _ => "Training...",
        };

    /// <summary>Sends the typed line if there is one, and gives back the read that is still waiting, if any.</summary>
    private static async Task<Task<string?>?> TakeRatingAsync(
        DaemonClient daemon,
        Task<string?> typing,
        CancellationToken stop
    )
    {
        if (!typing.IsCompleted || await typing is not { } line)
        {
            return typing;
        }

        if (
            line.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries)
            is [[>= '1' and <= '9' and var valence], [>= '1' and <= '9' and var arousal]]
        )
        {
            await daemon.RequestAsync(
                "rate",
                new JsonObject { ["valence"] = valence - '0', ["arousal"] = arousal - '0' },
                stop
            );
        }
        else
        {
            Console.Error.WriteLine("Type two numbers from 1 to 9, such as: 7 3");
        }

        return null;
    }
}
