using System.Runtime.InteropServices;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Figures;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Readings;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Core.Engine;

/// <summary>
/// Turns samples into one state a second. It counts samples and reads no clock, so a file at any speed gives the states
/// of a live headset. It belongs to one thread, and only its constructor, <see cref="Use"/> and <see cref="Play"/>
/// allocate.
/// </summary>
public sealed class EmotionEngine
{
    /// <summary>How many bytes <see cref="SaveMemory"/> writes.</summary>
    public const int MemoryBytes = EngineMemory.FirstVersionBytes;

    /// <summary>How many bytes <see cref="SaveWholeMemory"/> writes.</summary>
    public const int WholeMemoryBytes = EngineMemory.Bytes;

    /// <summary>Usable seconds before an emotion is given, at the start and after poor signal.</summary>
    private const int SettlingSeconds = 3;

    /// <summary>The last emotion is carried over a disturbance this long.</summary>
    private const int BridgedSeconds = 2;

    /// <summary>After this long without usable signal, what was felt before no longer counts.</summary>
    private const int ForgetAfterSeconds = 10;

    private readonly Montage _montage;
    private readonly EngineOptions _options;
    private readonly ISecondObserver _observer;
    private readonly Resampler _resampler;
    private readonly SignalJudge _judge;
    private readonly ThresholdReader _threshold;
    private readonly FigureMeters _figures;
    private readonly StreamFormat _format;
    private readonly ReadingsMeter? _readings;
    private SignalFault? _lastFault;
    private IEmotionReader _reader;
    private EngineMemory _memory = EngineMemory.Empty;
    private int _usableSeconds;
    private int _unusableSeconds;
    private bool _hasFailed;

    /// <summary>An engine that uses <c>threshold</c> until <see cref="Use"/> gives it a model.</summary>
    /// <param name="format">The stream's electrodes, two or more, and its rate, from 64 to 2048 Hz.</param>
    /// <param name="options">How states are smoothed.</param>
    /// <param name="observer">Given each state, from within the call that completes its second.</param>
    /// <param name="elapsedSeconds">The <c>t</c> to count on from, when this engine takes over from another.</param>
    public EmotionEngine(StreamFormat format, EngineOptions options, ISecondObserver observer, long elapsedSeconds = 0)
        : this(format, options, observer, elapsedSeconds, FigureCatalog.All) { }

    internal EmotionEngine(
        StreamFormat format,
        EngineOptions options,
        ISecondObserver observer,
        long elapsedSeconds,
        IReadOnlyList<Figure> figures
    )
    {
        _resampler = new Resampler(format, OnSecond, elapsedSeconds);
        _format = format;
        _montage = format.Montage;
        _options = options;
        _observer = observer;
        _judge = new SignalJudge(_montage);
        _threshold = new ThresholdReader(_montage, options);
        _reader = _threshold;
        _figures = new FigureMeters(figures, _montage);
    }

    /// <summary>
    /// While it is set, seconds are judged but not classified. A change makes the engine warm up again.
    /// </summary>
    public Hold Hold
    {
        get;
        set
        {
            if (field != value)
            {
                field = value;
                WarmUpAgain();
            }
        }
    }

    /// <summary>Whether states have <see cref="EmotionState.Signals"/>, which take time. Off by default.</summary>
    public bool MeasuresSignals
    {
        get => _readings is not null;
        init => _readings = value ? new ReadingsMeter(_format) : null;
    }

    /// <summary>The model in use; null is <c>threshold</c>.</summary>
    public EmotionModel? Model { get; private set; }

    /// <summary>
    /// What the user should know about the method in use on this montage, such as which electrodes stand in for absent
    /// ones.
    /// </summary>
    public IReadOnlyList<string> Notes => _reader.Notes;

    /// <summary>The <c>t</c> of the last state.</summary>
    public long Seconds => _resampler.Seconds;

    /// <summary>How many more samples, received or lost, bring the next state.</summary>
    public int SamplesUntilSecond => _resampler.SamplesUntilSecond;

    private Trust PresentTrust => _memory.Sitting.Match == ProfileMatch.Poor ? Trust.Unverified : _reader.Trust;

    /// <summary>
    /// Takes one or more whole samples, in microvolts, shape (samples, channels). NaN stands for a lost value.
    /// </summary>
    public void Push(ReadOnlySpan<float> microvolts) => _resampler.Push(microvolts);

    /// <summary>Takes a reading of each of the format's motion channels, before the sample that it came with.</summary>
    public void PushMotion(ReadOnlySpan<short> readings) => _readings?.Motion.Add(readings);

    /// <summary>
    /// Lost samples count as time. A gap's first minute gives states; the rest only moves <see cref="Seconds"/>.
    /// </summary>
    public void Skip(long lostSamples) => _resampler.Skip(lostSamples);

    /// <summary>Pushes all of a recording, gaps included.</summary>
    public void Play(IRecording recording) => _resampler.Play(recording);

    /// <summary>After a silence: drops the unfinished second and warms up again, keeping the baseline.</summary>
    public void Interrupt()
    {
        _resampler.Restart();
        _judge.Reset();
        _readings?.ForgetWearer();
        WarmUpAgain();
    }

    /// <summary>For another person: forgets all that was learnt from the signal, the baseline included.</summary>
    public void ForgetWearer()
    {
        _memory = EngineMemory.Empty;
        _readings?.ForgetWearer();
        WarmUpAgain();
    }

    /// <summary>
    /// Null is <c>threshold</c>. A model that cannot work on this montage is refused, and the one in use stays.
    /// </summary>
    public void Use(EmotionModel? model)
    {
        _reader = model is null ? _threshold : new ModelReader(model, _montage, _options);
        Model = model;
        WarmUpAgain();
    }

    /// <summary>A state with no emotion at the present <c>t</c>.</summary>
    public EmotionState Silence(Reason reason) =>
        new()
        {
            T = Seconds,
            Reason = reason,
            Labels = _reader.Labels,
            Trust = PresentTrust,
            Method = _reader.Method,
        };

    /// <summary>
    /// Writes what outlives the filters, such as the baseline and the smoothed scores, and returns
    /// <see cref="MemoryBytes"/>.
    /// </summary>
    public int SaveMemory(Span<byte> into)
    {
        _memory.WriteFirstVersion(into);
        return MemoryBytes;
    }

    /// <summary>
    /// Like <see cref="SaveMemory"/>, with the match and what was learnt about the sitting too. Returns
    /// <see cref="WholeMemoryBytes"/>.
    /// </summary>
    public int SaveWholeMemory(Span<byte> into)
    {
        MemoryMarshal.Write(into, in _memory);
        return WholeMemoryBytes;
    }

    /// <summary>
    /// Call it after <see cref="Use"/> and <see cref="Hold"/>. Anything that neither <see cref="SaveMemory"/> nor
    /// <see cref="SaveWholeMemory"/> could have written changes nothing.
    /// </summary>
    public bool TryRestoreMemory(ReadOnlySpan<byte> memory)
    {
        if (EngineMemory.Read(memory, _memory.Sitting) is not { } restored || !restored.IsValid(_reader.Labels.Count))
        {
            return false;
        }

        _memory = restored;
        return true;
    }

    private void WarmUpAgain()
    {
        _reader.Reset();
        _memory.ForgetEmotion();
        _usableSeconds = 0;
        _unusableSeconds = 0;
        _hasFailed = false;
    }

    private void OnSecond(EegWindow raw)
    {
        _judge.Judge(raw);
        var state = Silence(Hold == Hold.Paused ? Reason.Paused : Reason.Calibrating) with
        {
            Quality = _judge.Quality,
            BadChannels = _judge.BadChannels,
            IsUsable = _judge.Grade == SignalGrade.Usable,
        };
        raw.BadChannels = _judge.BadChannels;
        if (Hold == Hold.None)
        {
            state = Classify(state);
        }

        if (Hold == Hold.Paused)
        {
            _readings?.Motion.Take();
        }
        else
        {
            state = state with { Signals = _readings?.Measure(_judge) ?? default };
            _figures.Measure(ref state, raw);
        }

        _observer.OnSecond(state, raw);
    }

    private EmotionState Classify(EmotionState state)
    {
        var grade = _reader.Observe(_judge, isSettled: _usableSeconds > 0, ref _memory);
        Track(grade);
        _lastFault = grade == SignalGrade.Usable ? _lastFault : _judge.Fault;
        state = state with { IsUsable = grade == SignalGrade.Usable, Trust = PresentTrust };
        if (_usableSeconds < SettlingSeconds || !_reader.TryRead(_memory, ref state))
        {
            _memory.Hold(EngineMemory.NoEmotion, _options.SteadySeconds);
            var isRecovering = _hasFailed && _usableSeconds < SettlingSeconds;
            var reason = !state.IsUsable || isRecovering ? Reason.PoorSignal : Reason.WarmingUp;
            return state with { Reason = reason, Cause = reason == Reason.PoorSignal ? _lastFault : null };
        }

        var leader = state.Scores.Leader(state.Labels.Count);
        var steady = _memory.Hold(leader, _options.SteadySeconds);
        return state with
        {
            Reason = null,
            Emotion = state.Labels[leader],
            SteadyEmotion = steady < 0 ? null : state.Labels[steady],
            Confidence = state.Scores[leader],
        };
    }

    private void Track(SignalGrade grade)
    {
        if (grade == SignalGrade.Usable)
        {
            _usableSeconds = Math.Min(_usableSeconds + 1, SettlingSeconds);
            _unusableSeconds = 0;
            return;
        }

        if (_unusableSeconds + 1 == ForgetAfterSeconds)
        {
            WarmUpAgain();
            _unusableSeconds = ForgetAfterSeconds;
        }

        _unusableSeconds = Math.Min(_unusableSeconds + 1, ForgetAfterSeconds);
        if (grade == SignalGrade.NoEeg || _unusableSeconds > BridgedSeconds)
        {
            _usableSeconds = 0;
            _hasFailed = true;
        }
    }
}
