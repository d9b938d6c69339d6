namespace EdgeEmo.Core.Signal;

/// <summary>
/// What a method sees: the judged signal on the method's own electrodes, bad and absent ones filled in from their
/// neighbours.
/// </summary>
internal sealed class CleanSignal
{
    private const int Neighbours = 3;

    private readonly bool _isSameMontage;
    private readonly int[] _sources;
    private readonly (int Channel, float Weight)[][] _nearestFirst;
    private readonly Integrator _integrator;

    public CleanSignal(Montage stream, Montage wanted)
    {
        Window = new EegWindow(wanted);
        _isSameMontage = stream.Equals(wanted);
        _integrator = new Integrator(wanted);
        _sources = [.. wanted.Names.Select(stream.IndexOf)];
        _nearestFirst = [.. Enumerable.Range(0, wanted.Count).Select(NeighboursOf)];

        (int Channel, float Weight)[] NeighboursOf(int target)
        {
            float WeightOf(int channel) => (float)Math.Pow(stream[channel].DistanceTo(wanted[target]), -2);
            var others = Enumerable.Range(0, stream.Count).Where(channel => channel != _sources[target]);
            return [.. others.OrderByDescending(WeightOf).Select(channel => (channel, WeightOf(channel)))];
        }
    }

    /// <summary>
    /// The last usable second. It continues the one before without an edge, whatever lay between them.
    /// </summary>
    public EegWindow Window { get; }

    /// <summary>Leaves an electrode with fast noise as it is, for whoever looks for that noise.</summary>
    public bool KeepsNoise { get; init; }

    public void Reset() => _integrator.Reset();

    public SignalGrade Update(SignalJudge judge)
    {
        var bad = Select(judge.BadChannels);
        var grade = SignalJudge.GradeOf(bad, Select(judge.DeadChannels), _sources.Length);
        if (grade != SignalGrade.Usable)
        {
            return grade;
        }

        if (KeepsNoise)
        {
            bad = Select(judge.BadChannels & ~judge.NoisyChannels);
        }

        var steps = judge.Meter.Repair.Steps;
        if (!_isSameMontage || bad != 0)
        {
            Arrange(steps, bad, judge.BadChannels);
            steps = Window;
        }

        _integrator.Sum(steps, Window);
        Window.BadChannels = bad;
        return grade;
    }

    /// <summary>Puts the steps of each wanted channel, or of its stand-in, into the window.</summary>
    private void Arrange(EegWindow steps, ulong bad, ulong badSources)
    {
        if (_isSameMontage)
        {
            steps.Microvolts.CopyTo(Window.Microvolts, 0);
        }

        for (var channel = 0; channel < _sources.Length; channel++)
        {
            if (bad.Has(channel))
            {
                FillIn(channel, steps, badSources);
            }
            else if (!_isSameMontage)
            {
                Mix(channel, steps, [(_sources[channel], 1f)], 1);
            }
        }
    }

    /// <summary>
    /// Turns a set of the stream's channels into one of the wanted channels. Absent ones are always in it.
    /// </summary>
    private ulong Select(ulong streamChannels)
    {
        var selected = 0UL;
        for (var channel = 0; channel < _sources.Length; channel++)
        {
            if (_sources[channel] < 0 || streamChannels.Has(_sources[channel]))
            {
                selected |= ChannelMask.Of(channel);
            }
        }

        return selected;
    }

    private void FillIn(int channel, EegWindow steps, ulong badSources)
    {
        Span<(int Channel, float Weight)> chosen = stackalloc (int, float)[Neighbours];
        var count = 0;
        var total = 0f;
        foreach (var neighbour in _nearestFirst[channel])
        {
            if (count < Neighbours && !badSources.Has(neighbour.Channel))
            {
                chosen[count] = neighbour;
                count++;
                total += neighbour.Weight;
            }
        }

        Mix(channel, steps, chosen[..count], 1 / total);
    }

    private void Mix(int channel, EegWindow steps, ReadOnlySpan<(int Channel, float Weight)> parts, float scale)
    {
        for (var sample = 0; sample < EegWindow.RateHz; sample++)
        {
            var sum = 0f;
            foreach (var (source, weight) in parts)
            {
                sum += weight * steps.Microvolts[(sample * steps.Stride) + source];
            }

            Window.Microvolts[(sample * Window.Stride) + channel] = sum * scale;
        }
    }
}
