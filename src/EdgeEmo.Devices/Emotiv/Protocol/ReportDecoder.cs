using EdgeEmo.Core.Sources;

namespace EdgeEmo.Devices.Emotiv.Protocol;

/// <summary>
/// From a dongle's reports to a sink. Reports are kept back until a key is proven and the rate is known,
/// and then all delivered. When samples stop coming out, the key is proven afresh.
/// </summary>
internal sealed class ReportDecoder(IEegSink sink, StatusReporter status, bool? isInsight = null)
{
    /// <summary>Two cycles of the busiest mode, 256 EEG and 128 motion frames a second, and some to spare.</summary>
    private const int BacklogLength = 1024;
    private const int ReportsToLoseKey = 64;
    private const int ReportsToGiveUp = 256;
    private const int GuessedRateHz = 128;

    // The reports since the last sample.
    private readonly Queue<TimedReport> _backlog = new(BacklogLength);
    private KeyTrial[] _trials = [];
    private FeatureReport? _feature;
    private (ReportCipher Cipher, FrameStream Frames)? _stream;
    private Report? _previous;
    private int _fruitlessReports;

    /// <summary>Replaces the name of the model in the status.</summary>
    public string? ModelName { get; init; }

    public bool IsStreaming => _stream is not null;

    /// <summary>The data ended before the rate showed, and 128 Hz was taken.</summary>
    public bool HasGuessedRate { get; private set; }

    public bool HasSeenFlex { get; private set; }

    private bool IsWaitingForRate => _fruitlessReports < BacklogLength && Best() is { IsProven: true, IsFlex: false };

    /// <summary>Sets the keys to try, and tries them on the reports kept back.</summary>
    public void UseKeys(IEnumerable<ReportKey> keys, FeatureReport? feature)
    {
        _feature = feature;
        if (feature is { } known)
        {
            keys = keys.Append(ReportKey.FromFeatureReport(known));
        }

        _trials = [.. keys.Select(key => new KeyTrial(key))];
        RestartTrials();
    }

    public void Add(in Report report, double arrivalSeconds = 0)
    {
        _fruitlessReports = Math.Min(_fruitlessReports + 1, BacklogLength);
        if (_previous is { } previous && previous[..].SequenceEqual(report))
        {
            status.RepeatedReports++;
        }
        else
        {
            _previous = report;
            if (_backlog.Count == BacklogLength)
            {
                _backlog.Dequeue();
            }

            _backlog.Enqueue(new TimedReport(report, arrivalSeconds));
            Decode(report, arrivalSeconds);
        }

        if (_stream is { } stream && (_fruitlessReports > ReportsToLoseKey || stream.Frames.HasChangedRate))
        {
            RestartTrials();
        }
        else if (_fruitlessReports >= ReportsToGiveUp && !IsWaitingForRate)
        {
            HasSeenFlex = Best() is { IsProven: true, IsFlex: true };
            status.Fault(Connection.UnknownKey, HasSeenFlex ? DongleMessages.Flex : DongleMessages.UnknownKey);
        }
    }

    /// <summary>After a silence, the next report may come from another headset.</summary>
    public void Reset()
    {
        _backlog.Clear();
        _previous = null;
        _fruitlessReports = 0;
        RestartTrials();
    }

    /// <summary>The reports have ended for good: makes the most of those kept back.</summary>
    public void Finish()
    {
        if (_stream is null && Best() is { IsFlex: false } trial && (trial.IsProven || trial.FitsAllSoFar))
        {
            var rateHz =
                trial.Cipher.Key.Model.Layout is PackedLayout ? PackedLayout.RateHz : trial.RateHz ?? _feature?.RateHz;
            HasGuessedRate = rateHz is null;
            Start(trial, rateHz ?? GuessedRateHz);
        }

        HasSeenFlex |= Best() is { IsProven: true, IsFlex: true };
        if (_stream is { } stream)
        {
            stream.Frames.Finish();
            status.Publish();
        }
    }

    private void Decode(in Report report, double arrivalSeconds)
    {
        if (_stream is { } stream)
        {
            var gaveSample = stream.Frames.Add(stream.Cipher.Decrypt(report), arrivalSeconds);
            if (gaveSample)
            {
                _backlog.Clear();
                _fruitlessReports = 0;
            }

            return;
        }

        foreach (var trial in _trials)
        {
            trial.Add(report);
        }

        if (Best() is { IsProven: true, RateHz: { } rateHz } proven)
        {
            Start(proven, rateHz);
        }
    }

    private static bool IsBetter(KeyTrial trial, KeyTrial other) =>
        trial.Score > other.Score || (trial.Score == other.Score && trial.FitsAllSoFar && !other.FitsAllSoFar);

    private KeyTrial? Best()
    {
        KeyTrial? best = null;
        foreach (var trial in _trials)
        {
            if (best is null || IsBetter(trial, best))
            {
                best = trial;
            }
        }

        return best;
    }

    private void RestartTrials()
    {
        _stream = null;
        foreach (var trial in _trials)
        {
            trial.Reset();
            foreach (var kept in _backlog)
            {
                trial.Add(kept.Bytes);
            }
        }
    }

    private void Start(KeyTrial trial, int rateHz)
    {
        var key = trial.Cipher.Key;
        var model = ModelOf(key);
        var format = new StreamFormat(model.Montage, rateHz)
        {
            CountsPerMicrovolt = trial.CountsPerMicrovolt,
            HasContact = true,
            MotionChannels = model.Layout is PackedLayout || trial.HasMotionFrames ? model.MotionChannels : [],
        };
        var frames = new FrameStream(model, format, status, sink);
        _stream = (trial.Cipher, frames);
        _fruitlessReports = 0;
        sink.Begin(format);
        status.Streaming(ModelName ?? model.Name, isExperimental: model.IsInsight || !key.IsConfirmed, format);
        while (_backlog.TryDequeue(out var kept))
        {
            frames.Add(trial.Cipher.Decrypt(kept.Bytes), kept.ArrivalSeconds);
        }
    }

    // The Insight shares a key with the EPOC+ in its 14-bit mode.
    private HeadsetModel ModelOf(ReportKey key)
    {
        var mayBeInsight =
            ReferenceEquals(key.Model, HeadsetModel.EpocPlus14Bit)
            || (key.IsUnencrypted && key.Model.Layout is PackedLayout);
        return mayBeInsight && (isInsight ?? _feature?.IsInsight ?? false) ? HeadsetModel.Insight : key.Model;
    }
}
