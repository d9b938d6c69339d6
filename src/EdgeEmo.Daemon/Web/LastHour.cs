using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Daemon.Web;

/// <summary>Every fifth state of the wearer's last hour, for the timeline of a browser that opens late.</summary>
internal sealed class LastHour(Live<Palette> palette) : IEngineTap, IEndsWithWearer
{
    private const int StepSeconds = 5;
    private const int Steps = 60 * 60 / StepSeconds;

    /// <summary>The engine may fill these while a reader, which takes no lock, goes through the rest.</summary>
    private const int SpareSteps = 64;

    private readonly (string? Emotion, Rgb? Color)[] _ring = new (string?, Rgb?)[Steps + SpareSteps];
    private long _states;
    private long _firstStep;

    private long StepsSoFar => (long)Math.Ceiling((double)Volatile.Read(ref _states) / StepSeconds);

    public Task FollowAsync(WearerChange change)
    {
        if (change.MayBeAnotherPerson)
        {
            Volatile.Write(ref _firstStep, StepsSoFar);
        }

        return Task.CompletedTask;
    }

    public void OnSecond(in LiveState live, EegWindow raw) => Add(live.State);

    public void OnSilence(in LiveState live) => Add(live.State);

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<EmotionRun> Runs()
    {
        var end = StepsSoFar;
        var runs = new List<EmotionRun>();
        var length = 0;
        for (var step = Math.Max(Volatile.Read(ref _firstStep), end - Steps); step < end; step++)
        {
            length++;
            var emotion = At(step).Emotion;
            var endsRun = step + 1 == end || At(step + 1).Emotion != emotion;
            if (endsRun)
            {
                var middle = At(step - (length / 2));
                runs.Add(new EmotionRun(emotion, middle.Color?.ToString(), length * StepSeconds));
                length = 0;
            }
        }

        return runs;
    }

    private ref (string? Emotion, Rgb? Color) At(long step) => ref _ring[step % _ring.Length];

    private void Add(in EmotionState state)
    {
        if (_states % StepSeconds == 0)
        {
            At(_states / StepSeconds) = (state.Emotion, palette.Value.ColorOf(state));
        }

        Volatile.Write(ref _states, _states + 1);
    }
}
