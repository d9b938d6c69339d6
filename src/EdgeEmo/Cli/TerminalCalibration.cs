using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Cli;

/// <summary>Leads a wearer through one calibration: the cues go to standard error, and ratings are typed.</summary>
/// <param name="showsRests">False leaves out the introduction and the rests, for a simulated wearer.</param>
internal sealed class TerminalCalibration(DaemonClient daemon, bool showsRests)
{
    private readonly TerminalTasks _tasks = new(Console.Error, !Console.IsErrorRedirected, Random.Shared);
    private string? _lastCue;

    /// <summary>
    /// A read of the keyboard cannot be cancelled, so one that is still waiting serves the next rating.
    /// </summary>
    private Task<string?>? _typing;

    public async Task<ReportMessage> RunAsync<TRequest>(
        DaemonAction<TRequest, CalibrateReply> action,
        TRequest request,
        CancellationToken stop
    )
        where TRequest : class, IRequest<TRequest>
    {
        Introduce(await daemon.RequestAsync(action, request, stop));
        try
        {
            return await FollowAsync(stop);
        }
        finally
        {
            _tasks.Clear();
        }
    }

    private async Task<ReportMessage> FollowAsync(CancellationToken stop)
    {
        while (true)
        {
            var message = await daemon.NextAsync(stop);
            if (message.As(Topics.Calibration) is not { } progress)
            {
                continue;
            }

            if (progress.Phase == CalibrationPhase.Done)
            {
                return progress.Report!;
            }

            if (progress.Phase is CalibrationPhase.Failed or CalibrationPhase.Cancelled or CalibrationPhase.Idle)
            {
                var cause = progress.Phase == CalibrationPhase.Failed ? "" : "It was cancelled. ";
                throw new CommandFailedException($"The calibration did not finish. {cause}{progress.Message}".Trim());
            }

            ShowCue(progress);
            _tasks.Show(progress);
            if (progress.Phase == CalibrationPhase.Rating)
            {
                await SendTypedRatingAsync(stop);
            }
        }
    }

    private static string CueOf(CalibrationMessage progress) =>
        progress.Phase switch
        {
            CalibrationPhase.Rest => $"Rest for {progress.TotalSeconds} s. Next: {progress.NextLabel}. "
                + $"{InstructionOf(progress)}{progress.Message}",
            CalibrationPhase.Trial when progress.Task is not null => $"Trial {progress.Trial} of {progress.Trials}: "
                + $"{progress.Label} for {progress.TotalSeconds} s. {InstructionOf(progress)}{progress.Message}",
            CalibrationPhase.Trial => $"Trial {progress.Trial} of {progress.Trials}: "
                + $"feel {progress.Label} for {progress.TotalSeconds} s. {progress.Message}",
            CalibrationPhase.Rating => $"How did trial {progress.Trial} feel? "
                + "Type valence (1 unpleasant to 9 pleasant) and arousal (1 calm to 9 excited), such as: 7 3",
            _ => $"Training... {progress.Message}",
        };

    private static string InstructionOf(CalibrationMessage progress) =>
        progress.Task is { } task ? TerminalTasks.InstructionOf(task) + " " : "";

    /// <summary>Null unless the line is two digits from 1 to 9, with a space or a comma between them.</summary>
    private static RateRequest? ParseRating(string line)
    {
        var words = line.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
        if (words.Length != 2 || !words.All(word => word is [>= '1' and <= '9']))
        {
            return null;
        }

        return new RateRequest { Valence = int.Parse(words[0]), Arousal = int.Parse(words[1]) };
    }

    private void Introduce(CalibrateReply plan)
    {
        if (showsRests)
        {
            var minutes = Math.Ceiling(plan.DurationSeconds / 60.0);
            Console.Error.WriteLine(
                $"Calibrating profile '{plan.Profile}' takes about {minutes} min. Sit still. Ctrl+C cancels."
            );
        }

        if (plan.Warning is not null)
        {
            CommandRunner.Warn(plan.Warning);
        }
    }

    private void ShowCue(CalibrationMessage progress)
    {
        var cue = CueOf(progress).TrimEnd();
        if (cue != _lastCue && (showsRests || progress.Phase != CalibrationPhase.Rest))
        {
            _lastCue = cue;
            _tasks.Clear();
            Console.Error.WriteLine(cue);
        }
    }

    private async Task SendTypedRatingAsync(CancellationToken stop)
    {
        _typing ??= Task.Run(Console.ReadLine, CancellationToken.None);
        if (!_typing.IsCompleted || await _typing is not { } line)
        {
            return;
        }

        _typing = null;
        if (ParseRating(line) is { } rating)
        {
            await daemon.RequestAsync(Actions.Rate, rating, stop);
        }
        else
        {
            Console.Error.WriteLine("Type two numbers from 1 to 9, such as: 7 3");
        }
    }
}
