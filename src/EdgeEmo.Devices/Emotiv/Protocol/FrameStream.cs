using EdgeEmo.Core.Sources;

namespace EdgeEmo.Devices.Emotiv.Protocol;

/// <summary>
/// Turns one headset's decrypted frames into samples and gaps. A frame that breaks the count may be stale,
/// junk, or the first after a loss: it waits until three in a row show where the count really stands.
/// </summary>
internal sealed class FrameStream(HeadsetModel model, StreamFormat format, StatusReporter status, IEegSink sink)
{
    private const int ConfirmingRun = 3;
    private const int NearbyStep = 4;
    private const int MaxWaiting = 64;

    private readonly FrameLayout _layout = model.Layout;
    private readonly int _rateHz = (int)format.RateHz;
    private readonly int _cycle = model.Layout.CycleLength((int)format.RateHz);
    private readonly double _countsPerMicrovolt = format.CountsPerMicrovolt!.Value;
    private readonly float[] _microvolts = new float[format.Montage.Count];
    private readonly short[] _motion = new short[format.MotionChannels.Count];
    private readonly TimedReport[] _waiting = new TimedReport[MaxWaiting];
    private int _waitingCount;
    private int _run;
    private int _counter = -1;
    private int _motionCounter = -1;
    private double _arrivalSeconds;

    /// <summary>The counter has wrapped where the other rate's does.</summary>
    public bool HasChangedRate { get; private set; }

    /// <summary>Returns whether the frame led to a sample.</summary>
    public bool Add(in Report frame, double arrivalSeconds)
    {
        var kind = _layout.KindOf(frame);
        var counter = _layout.Counter(frame);
        if (kind == FrameKind.Motion)
        {
            if (_motionCounter >= 0 && _layout.Follows(_motionCounter, counter))
            {
                DeliverMotion(frame);
            }

            _motionCounter = counter;
        }

        if (kind != FrameKind.Eeg || counter >= _cycle || HasChangedRate)
        {
            return false;
        }

        if (_waitingCount == 0 && _counter >= 0 && Step(_counter, counter) == 1)
        {
            Deliver(frame, arrivalSeconds);
            return true;
        }

        HasChangedRate = _cycle == 256 && _waitingCount == 0 && _counter == 127 && counter == 0;
        Hold(frame, counter, arrivalSeconds);
        if (_run < ConfirmingRun)
        {
            return false;
        }

        ReleaseWaiting();
        return true;
    }

    /// <summary>No more frames will come to confirm those that wait.</summary>
    public void Finish()
    {
        if (_waitingCount == 0)
        {
            return;
        }

        var isBelievable =
            _counter < 0 || _run > 1 || Step(_counter, WaitingCounter(_waitingCount - 1)) is > 0 and <= NearbyStep;
        if (isBelievable)
        {
            ReleaseWaiting();
        }
    }

    /// <summary>Adds a frame to those that wait, dropping the oldest if there is no room.</summary>
    private void Hold(in Report frame, int counter, double arrivalSeconds)
    {
        var extendsRun = _waitingCount > 0 && Step(WaitingCounter(_waitingCount - 1), counter) == 1;
        _run = extendsRun ? _run + 1 : 1;
        if (_waitingCount == _waiting.Length)
        {
            _waiting.AsSpan(1).CopyTo(_waiting);
            _waitingCount--;
        }

        _waiting[_waitingCount] = new TimedReport(frame, arrivalSeconds);
        _waitingCount++;
    }

    private void ReleaseWaiting()
    {
        var runStart = _waitingCount - _run;

        // A headset starts at 0, often after junk,
        // and half of all junk passes for the packed battery frame that comes before 0.
        if (
            _run > 1
            && _layout is PackedLayout
            && WaitingCounter(runStart) == _cycle - 1
            && !PackedLayout.LooksDecrypted(_waiting[runStart].Bytes)
        )
        {
            runStart++;
        }

        for (var i = 0; i < _waitingCount; i++)
        {
            var step = _counter < 0 ? 0 : Step(_counter, WaitingCounter(i));
            var isOnTheWay = step is > 0 and <= NearbyStep && step < Step(_counter, WaitingCounter(runStart));
            if (i >= runStart || isOnTheWay)
            {
                if (_counter >= 0)
                {
                    DeliverGap(step, _waiting[i].ArrivalSeconds);
                }

                Deliver(_waiting[i].Bytes, _waiting[i].ArrivalSeconds);
            }
        }

        _waitingCount = 0;
        _run = 0;
    }

    private int WaitingCounter(int index) => _layout.Counter(_waiting[index].Bytes);

    private int Step(int from, int to) => (to - from + _cycle) % _cycle;

    // The counter cannot show whole cycles; the time of arrival is too uneven to show less.
    private void DeliverGap(int step, double arrivalSeconds)
    {
        var elapsedSamples = (arrivalSeconds - _arrivalSeconds) * _rateHz;
        var wholeCycles = Math.Max(0, Math.Round((elapsedSamples - step) / _cycle));
        var lost = step - 1 + ((long)wholeCycles * _cycle);
        if (lost > 0)
        {
            status.LostSamples += lost;
            sink.Gap(lost);
        }
    }

    private void Deliver(in Report frame, double arrivalSeconds)
    {
        _counter = _layout.Counter(frame);
        _arrivalSeconds = arrivalSeconds;
        if (_counter == _cycle - 1)
        {
            status.SetBattery(_layout.Battery(frame), model.BatteryPercent(_layout.Battery(frame), _rateHz));
        }
        else
        {
            DeliverContact(frame);
        }

        if (_layout is PackedLayout)
        {
            DeliverMotion(frame);
        }

        for (var channel = 0; channel < _microvolts.Length; channel++)
        {
            _microvolts[channel] = (float)(_layout.Count(frame, model.Slots[channel]) / _countsPerMicrovolt);
        }

        sink.Sample(_microvolts);
        status.ReceivedSamples++;
        if (_counter == _cycle - 1 || status.SamplesSincePublished >= _cycle)
        {
            status.Publish();
        }
    }

    // The counter says whose turn it is, twice a second for each electrode.
    private void DeliverContact(in Report frame)
    {
        var slot = _counter % (_rateHz / 2);
        var channel = Array.IndexOf(model.Slots, slot);
        if (channel >= 0)
        {
            var quality = _layout.Quality(frame);
            status.SetContact(channel, HeadsetModel.Grade(slot, quality, _countsPerMicrovolt));
            sink.Contact(channel, quality);
        }
    }

    private void DeliverMotion(in Report frame)
    {
        if (_motion.Length > 0)
        {
            model.ReadMotion(frame, _motion);
            sink.Motion(_motion);
        }
    }
}
