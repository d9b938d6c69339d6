using System.CommandLine;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Cli;

internal static class CalibrateCommand
{
    public static Command Create()
    {
        var command = new Command("calibrate", "Calibrate a running daemon, with the cues shown here");
        var requestFlags = new RequestFlags(command);
        var flags = new ConfigFlags(command).WithRunningDaemon();
        command.SetAction(
            (parsed, _) =>
                RunAsync(flags.Load(parsed, ConfigFlags.InstalledConfig), Actions.Calibrate, requestFlags.Read(parsed))
        );
        return command;
    }

    public static Command CreateCheckIn()
    {
        var command = new Command("checkin", "Test a running daemon's profile on one short round, and add that round");
        var flags = new ConfigFlags(command).WithRunningDaemon();
        command.SetAction(
            (parsed, _) =>
                RunAsync(flags.Load(parsed, ConfigFlags.InstalledConfig), Actions.CheckIn, new CheckInRequest())
        );
        return command;
    }

    private static async Task<int> RunAsync<TRequest>(
        ConfigTable config,
        DaemonAction<TRequest, CalibrateReply> action,
        TRequest request
    )
        where TRequest : class, IRequest<TRequest>
    {
        using var signal = new StopSignal();
        using var daemon = await DaemonClient.ConnectAsync(config, TimeProvider.System, signal.Token);
        try
        {
            var terminal = new TerminalCalibration(daemon, showsRests: true);
            var report = await terminal.RunAsync(action, request, signal.Token);
            Console.WriteLine(ReportText.Format(report));
            return 0;
        }
        catch (OperationCanceledException) when (signal.Token.IsCancellationRequested)
        {
            await daemon.RequestAsync(Actions.Cancel, new EmptyRequest(), CancellationToken.None);
            Console.Error.WriteLine("Cancelled. The profile is unchanged.");
            return CommandRunner.Failure;
        }
    }

    /// <summary>A flag that is not given leaves its field to the daemon's configuration.</summary>
    private sealed class RequestFlags(Command command)
    {
        private readonly Option<string> _profile = Add<string>(
            command,
            "--profile",
            "The profile to make; otherwise the active one"
        );
        private readonly Option<string> _labels = Add<string>(command, "--labels", "The emotions, separated by commas");
        private readonly Option<int> _rounds = Add<int>(command, "--rounds", "How often each emotion comes");
        private readonly Option<int> _seconds = Add<int>(command, "--seconds", "The length of a trial");
        private readonly Option<int> _restSeconds = Add<int>(command, "--rest-seconds", "The rest before each trial");
        private readonly Option<string> _preset = Add<string>(
            command,
            "--preset",
            "everyday (three short tasks), or a published study's schedule and method"
        );
        private readonly Option<string> _method = Add<string>(command, "--method", "The method to train");
        private readonly Option<bool> _askRatings = Add<bool>(
            command,
            "--ask-ratings",
            "Ask for valence and arousal after each trial"
        );
        private readonly Option<bool> _append = Add<bool>(
            command,
            "--append",
            "Add these rounds to the profile's trials"
        );

        public CalibrateRequest Read(ParseResult parsed) =>
            new()
            {
                Profile = parsed.GetValue(_profile),
                Labels = parsed.GetValue(_labels)?.Split(','),
                Rounds = IfGiven(parsed, _rounds),
                Seconds = IfGiven(parsed, _seconds),
                RestSeconds = IfGiven(parsed, _restSeconds),
                Preset = parsed.GetValue(_preset),
                Method = parsed.GetValue(_method),
                AskRatings = IfGiven(parsed, _askRatings),
                Append = IfGiven(parsed, _append),
            };

        private static Option<T> Add<T>(Command command, string flag, string description)
        {
            var option = new Option<T>(flag) { Description = description };
            command.Options.Add(option);
            return option;
        }

        private static T? IfGiven<T>(ParseResult parsed, Option<T> option)
            where T : struct => parsed.GetResult(option) is { Implicit: false } ? parsed.GetValue(option) : null;
    }
}
