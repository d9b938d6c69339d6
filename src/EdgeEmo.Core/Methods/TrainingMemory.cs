using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Methods;

/// <summary>
/// The memory that training and evaluation may take. Work that would need more is refused before it begins, because
/// running out later gets the whole process killed.
/// </summary>
/// <param name="roomBytes">What the work may take, its EEG included.</param>
public sealed class TrainingMemory(long roomBytes)
{
    private const double BytesPerMegabyte = 1e6;

    // What is left to the system and its other programs.
    private const double ShareLeft = 0.3;
    private const long MostBytesLeft = 256 * 1024 * 1024;

    /// <summary>
    /// The runtime's limit on the heap: <c>DOTNET_GCHeapHardLimit</c>, or three quarters of what a container or
    /// systemd's <c>MemoryMax</c> allows. Where there is none, the machine's memory less 30 % or 256 MiB,
    /// whichever is less.
    /// </summary>
    public static TrainingMemory OfThisProcess { get; } = new(RoomOfThisProcess());

    /// <summary>What the work may take.</summary>
    public long RoomBytes => roomBytes;

    /// <summary>Refuses trials before they are recorded or loaded.</summary>
    /// <param name="montage">All the electrodes of the signal, whichever the options choose.</param>
    /// <param name="options">The method and its choices.</param>
    /// <param name="seconds">The length of all the trials, those already stored included.</param>
    /// <param name="labelCount">How many labels they have.</param>
    /// <exception cref="InputException">Training would not fit. The message says how much EEG would.</exception>
    public void Check(Montage montage, MethodOptions options, long seconds, int labelCount) =>
        Require(new MemoryNeed(montage, options.FindMethod(), options, labelCount), seconds, seconds);

    /// <summary>Whether <see cref="Check(Montage, MethodOptions, long, int)"/> would accept these.</summary>
    public bool Fits(Montage montage, MethodOptions options, long seconds, int labelCount) =>
        BytesOf(new MemoryNeed(montage, options.FindMethod(), options, labelCount), seconds, seconds) <= roomBytes;

    /// <summary>Refuses EEG that would not even fit by itself.</summary>
    /// <param name="montage">Its electrodes.</param>
    /// <param name="seconds">Its length.</param>
    /// <exception cref="InputException">It would not fit.</exception>
    public void CheckEeg(Montage montage, long seconds)
    {
        var bytes = MemoryNeed.ToHold(montage, seconds);
        if (bytes > roomBytes)
        {
            throw new InputException(
                $"Holding {Describe(seconds, montage)} {Shortage(bytes)}. "
                    + "Use fewer or shorter trials, or a machine with more memory."
            );
        }
    }

    internal void Check(IMethod method, MethodOptions options, IReadOnlyList<Example> examples)
    {
        var seconds = examples.Seconds() + OverlappingSeconds(examples);
        Require(NeedOf(method, options, examples), seconds, seconds);
    }

    /// <summary>Refuses an evaluation whose copies of overlapping trials would not fit.</summary>
    internal void CheckOverlaps(IReadOnlyList<Example> examples) =>
        CheckEeg(WidestOf(examples), examples.Seconds() + OverlappingSeconds(examples));

    /// <summary>Refuses an evaluation that cannot run, and gives how many of its fits may run side by side.</summary>
    /// <param name="examples">All that are loaded.</param>
    /// <param name="learntSeconds">The length of the largest group that is trained on.</param>
    /// <param name="isCopied">Whether the fits work on shortened copies of their group's EEG.</param>
    internal int FitsAtOnce(
        IMethod method,
        MethodOptions options,
        IReadOnlyList<Example> examples,
        long learntSeconds,
        bool isCopied
    )
    {
        var need = NeedOf(method, options, examples);
        var held = examples.Seconds() + OverlappingSeconds(examples);
        var copied = isCopied ? learntSeconds : 0;
        Require(need, held + copied, learntSeconds);
        var idle = MemoryNeed.ToHold(need.Montage, held);
        var eachFit = MemoryNeed.ToHold(need.Montage, held + copied) - idle + need.ToLearn(learntSeconds);
        return (int)Math.Min(Environment.ProcessorCount, (roomBytes - idle) / eachFit);
    }

    /// <summary>The collector knows nothing of this room, and would let garbage pile up past it.</summary>
    internal void CollectIfTight()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) > roomBytes / 2)
        {
            GC.Collect();
        }
    }

    private static MemoryNeed NeedOf(IMethod method, MethodOptions options, IReadOnlyList<Example> examples) =>
        new(WidestOf(examples), method, options, examples.ClassCount());

    private static Montage WidestOf(IReadOnlyList<Example> examples) =>
        examples.Select(example => example.Trial.Eeg.Montage).MaxBy(montage => montage.Count)!;

    /// <summary>A trial that overlaps another is copied without the seconds that they share.</summary>
    private static long OverlappingSeconds(IReadOnlyList<Example> examples)
    {
        var seconds = 0L;
        var timed = examples.Select(example => example.Trial).Where(trial => trial.Start is not null);
        foreach (var trials in timed.GroupBy(trial => trial.Start!.Value.Clock))
        {
            var end = double.NegativeInfinity;
            foreach (var trial in trials.OrderBy(trial => trial.Start!.Value.Seconds))
            {
                var start = trial.Start!.Value.Seconds;
                seconds += start + 1 <= end ? trial.Eeg.Seconds : 0;
                end = Math.Max(end, start + trial.Eeg.Seconds);
            }
        }

        return seconds;
    }

    private static long RoomOfThisProcess()
    {
        var available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        var isLimited = GC.GetConfigurationVariables().GetValueOrDefault("GCHeapHardLimit") is > 0L;
        return isLimited ? available : available - Math.Min(MostBytesLeft, (long)(available * ShareLeft));
    }

    private static long BytesOf(MemoryNeed need, long heldSeconds, long learntSeconds) =>
        MemoryNeed.ToHold(need.Montage, heldSeconds) + need.ToLearn(learntSeconds);

    private static string Describe(long seconds, Montage montage) =>
        $"{seconds / 60.0:0.#} minutes of {montage.Count} electrodes";

    private void Require(MemoryNeed need, long heldSeconds, long learntSeconds)
    {
        long BytesFor(double share) => BytesOf(need, (long)(share * heldSeconds), (long)(share * learntSeconds));

        if (BytesFor(1) <= roomBytes)
        {
            return;
        }

        var minutes = learntSeconds / 60;
        while (minutes > 0 && BytesFor(60.0 * minutes / learntSeconds) > roomBytes)
        {
            minutes--;
        }

        var enough = minutes > 0 ? $", which is enough for {minutes} minutes" : "";
        throw new InputException(
            $"Training {need.Method} on {Describe(learntSeconds, need.Montage)} {Shortage(BytesFor(1))}{enough}. "
                + "Use fewer or shorter trials, choose fewer electrodes, or train on a machine with more memory."
        );
    }

    private string Shortage(long bytes) =>
        $"needs about {Math.Ceiling(bytes / BytesPerMegabyte)} MB of memory, "
        + $"and this machine can spare {Math.Floor(roomBytes / BytesPerMegabyte)} MB";
}
