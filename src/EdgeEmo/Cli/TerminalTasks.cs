using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Cli;

/// <summary>
/// The tasks of a calibration in a terminal: one short item at a time, always in the same place. The wearer answers in
/// the head, so the hands are still in all of them.
/// </summary>
/// <param name="isTerminal">False gives each item a line of its own, with no escape codes.</param>
internal sealed class TerminalTasks(TextWriter output, bool isTerminal, Random random)
{
    private const double BeatSeconds = 2.5;
    private const string EraseLine = "\r\e[K";

    private static readonly string[] Breath = ["in", "in ...", "out", "out ..."];

    private static readonly (string Name, int Ansi, string Square)[] Colors =
    [
        ("RED", 91, "🟥"),
        ("GREEN", 92, "🟩"),
        ("BLUE", 94, "🟦"),
        ("YELLOW", 93, "🟨"),
    ];

    private (int? Trial, int Beat)? _shown;

    public static string InstructionOf(EvokingTask task) =>
        task switch
        {
            EvokingTask.Breathing => "Breathe slowly, in and out as the words say.",
            EvokingTask.Stroop => "Does each word name its own colour? Answer yes or no in your head.",
            _ => "Is each sum right? Answer yes or no in your head before the next one comes.",
        };

    /// <summary>Call with every step. It shows the next item when that is due, and clears it after the trial.</summary>
    public void Show(CalibrationMessage step)
    {
        if (step is not { Phase: CalibrationPhase.Trial, Task: { } task })
        {
            Clear();
            return;
        }

        var beat = (int)((step.TotalSeconds - step.RemainingSeconds ?? 0) / BeatSeconds);
        if (_shown != (step.Trial, beat))
        {
            _shown = (step.Trial, beat);
            var item = $"    {ItemOf(task, beat)}";
            output.Write(isTerminal ? EraseLine + item : item + "\n");
        }
    }

    /// <summary>Frees the line for other text.</summary>
    public void Clear()
    {
        if (_shown is not null && isTerminal)
        {
            output.Write(EraseLine);
        }

        _shown = null;
    }

    private string ItemOf(EvokingTask task, int beat) =>
        task switch
        {
            EvokingTask.Breathing => Breath[beat % Breath.Length],
            EvokingTask.Stroop => ColorWord(),
            _ => Sum(),
        };

    private string ColorWord()
    {
        var word = random.Next(Colors.Length);
        var shift = random.Next(2) * random.Next(1, Colors.Length);
        var (name, ink) = (Colors[word].Name, Colors[(word + shift) % Colors.Length]);
        return isTerminal ? $"\e[1;{ink.Ansi}m{name}\e[0m" : $"{ink.Square} {name}";
    }

    private string Sum()
    {
        var (first, second) = (random.Next(51, 100), random.Next(12, 40));
        var slip = random.GetItems([0, 0, 0, 0, -10, -2, 2, 10], 1)[0];
        return $"{first} - {second} = {first - second + slip}";
    }
}
