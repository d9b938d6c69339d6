using System.CommandLine;
using EdgeEmo.Core;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Sources;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Cli;

/// <summary>
/// What <c>evaluate</c> and <c>analyze</c> both take: a table of trials, a method's options, a split and where the
/// results go.
/// </summary>
internal sealed class StudyFlags
{
    private readonly Argument<string> _table = TableArgument();
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON instead of tables" };
    private readonly Option<string> _html = new("--html")
    {
        Description = "Also write a report with plots and scalp maps",
        HelpName = "FILE",
    };
    private readonly Option<bool> _noControl = new("--no-control")
    {
        Description = "Save time by leaving out the run with shuffled labels",
    };
    private readonly Option<string> _split = new("--split")
    {
        Description =
            "Hold out each round (the live protocol; the default), each sitting, each subject, "
            + "or random seconds (optimistic)",
        HelpName = "round|session|subject|kfold",
    };

    private readonly ConfigFlags _config;

    public StudyFlags(Command command)
    {
        command.Add(_table);
        command.Add(_split);
        command.Add(_json);
        command.Add(_html);
        command.Add(_noControl);
        _config = new ConfigFlags(command).WithMethodOptions().WithRecording();
    }

    public static Argument<string> TableArgument() =>
        new("TRIALS.csv") { Description = "A table with the columns file and label, or file, valence and arousal" };

    /// <summary>Checks everything that can be checked before the long work starts.</summary>
    public StudyInput Load(ParseResult parsed)
    {
        var config = _config.Load(parsed);
        var settings = MethodSettings.Read(config);
        var options = new EvaluationOptions(ParseSplit(parsed.GetValue(_split) ?? "round"))
        {
            Engine = settings.Engine,
            HasControl = !parsed.GetValue(_noControl),
        };
        var table = parsed.GetRequiredValue(_table);
        var html = parsed.GetValue(_html);
        var rows = TrialTable.Read(table);
        if (html is not null)
        {
            OutputPath.Check(html, [table, .. rows.Select(row => row.File)]);
        }

        var source = SourceSettings.Read(config);
        var size = TrialSize.Of(rows, source.Open);
        TrainingMemory.OfThisProcess.CheckEeg(size.Montage, size.Seconds);
        var trials = TrialLoader.Load(rows, source.Open, CommandRunner.Warn);
        return new StudyInput(table, rows, trials, settings.Options, options, parsed.GetValue(_json), html);
    }

    private static Split ParseSplit(string name) =>
        name.Trim().ToLowerInvariant() switch
        {
            "round" => Split.Round,
            "session" => Split.Session,
            "subject" => Split.Subject,
            "kfold" => Split.KFold,
            _ => throw new InputException(
                $"--split {Names.Quote(name)} is not a split: use round, session, subject or kfold."
            ),
        };
}
