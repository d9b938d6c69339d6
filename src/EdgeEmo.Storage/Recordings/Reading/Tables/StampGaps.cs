using MathNet.Numerics.Statistics;

namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>
/// Tells a hole in the time stamps from jitter. A row's lag is how many samples later it is stamped than its place in
/// the file says. A busy computer, a radio's bursts and a coarse clock raise the lag for a moment; only a loss raises
/// its floor for good.
/// </summary>
internal sealed class StampGaps
{
    public const double LookAheadSeconds = 4;
    private const double LongestHoleSeconds = 24 * 3600;
    private const int StrayRows = 32;

    // A floor that sinks by this share of a stretch, so many times in a row, is no drift of a clock.
    private const double HurryShare = 0.1;
    private const int HurriedStretches = 4;

    private readonly RecordingNotes _notes;
    private readonly double _rateHz;
    private readonly double _samplesPerUnit;
    private readonly double _tolerance;
    private double _originStamp;
    private double _originIndex;
    private double _previousLag;
    private double _worstDelay;

    // The least lag of this stretch and of the last, so that the floor follows a drifting clock.
    private double _floor;
    private double _earlierFloor;
    private long _stretchRows;
    private int _hurriedStretches;
    private bool _hasGoneBack;

    public StampGaps(IReadOnlyList<SampleRow> first, double rateHz, double secondsPerUnit, RecordingNotes notes)
    {
        _notes = notes;
        _rateHz = rateHz;
        _samplesPerUnit = rateHz * secondsPerUnit;
        _originStamp = first[0].Stamp;
        _originIndex = first[0].Index;

        // Holes only ever raise the lag, so its falls measure the jitter alone.
        var jitter = first.Zip(first.Skip(1), (from, to) => Math.Max(0, Lag(from) - Lag(to))).Percentile(95);
        _tolerance = 0.5 + (jitter < 0.25 ? 0 : 2 * jitter);
    }

    /// <summary>What a warning calls a row.</summary>
    public string RowWord { get; init; } = "line";

    /// <summary>
    /// The samples that the stamps show to be missing before the first row. Call it once for each row.
    /// </summary>
    public long HoleBefore(RowQueue rows)
    {
        var row = rows[0];
        var floor = Math.Min(_floor, _earlierFloor);
        var lag = Lag(row);
        var step = lag - _previousLag;
        var hole = 0.0;
        if (double.IsNaN(lag))
        {
            return 0;
        }

        if (step > 0.5 && lag > floor + _tolerance)
        {
            hole = Math.Round(Math.Min(LastingRise(rows, floor), step + _tolerance - 0.5));
        }
        else if (step < -1 - _tolerance && lag < floor - 1 - _tolerance)
        {
            if (IsStray(rows, floor))
            {
                return 0;
            }

            WarnOfGoingBack(row);
            Restart(row, floor);
            lag = floor;
        }

        if (hole > LongestHoleSeconds * _rateHz)
        {
            _notes.Warn(
                $"The time stamps jump by more than a day in {RowWord} {row.Line}. "
                    + "That was taken for a clock being set, and counted as a gap of 1 s."
            );
            Restart(row, floor);
            Follow(floor, floor);
            return (long)Math.Ceiling(_rateHz);
        }

        _originIndex -= hole;
        Follow(lag - hole, floor);
        return (long)hole;
    }

    private double Lag(in SampleRow row) => ((row.Stamp - _originStamp) * _samplesPerUnit) - (row.Index - _originIndex);

    /// <summary>Moves the origin, so that this row has the given lag.</summary>
    private void Restart(in SampleRow row, double lag)
    {
        _originStamp = row.Stamp;
        _originIndex = row.Index + lag;
    }

    private double LastingRise(RowQueue rows, double floor)
    {
        // Near the end of the file, late rows have no time to catch up.
        var least = _tolerance + (rows.Count <= (2 * _worstDelay) + 2 ? _worstDelay : 0);
        var rise = double.PositiveInfinity;
        for (var i = 0; i < rows.Count && rise > least; i++)
        {
            rise = double.MinNumber(rise, Lag(rows[i]) - floor);
        }

        return rise > least ? rise : 0;
    }

    private bool IsStray(RowQueue rows, double floor)
    {
        for (var i = 1; i < Math.Min(rows.Count, StrayRows); i++)
        {
            if (Lag(rows[i]) >= floor - _tolerance)
            {
                return true;
            }
        }

        return false;
    }

    private void WarnOfGoingBack(in SampleRow row)
    {
        if (!_hasGoneBack)
        {
            _hasGoneBack = true;
            _notes.Warn(
                $"The time stamps go back in {RowWord} {row.Line}, as when a clock is set or files are joined: "
                    + "the rows were read in the order of the file."
            );
        }
    }

    private void WarnOfHurry(bool isHurried)
    {
        _hurriedStretches = isHurried ? _hurriedStretches + 1 : 0;
        if (_hurriedStretches == HurriedStretches)
        {
            _notes.Warn(
                $"The time stamps show a rate above {_rateHz} Hz in part of the file, which was therefore read as "
                    + "longer than it lasted. If recordings of two rates were joined, read each by itself."
            );
        }
    }

    private void Follow(double lag, double floor)
    {
        var stretch = LookAheadSeconds * _rateHz / 2;
        _previousLag = lag;
        var delay = lag - floor;
        if (delay < stretch)
        {
            _worstDelay = Math.Max(_worstDelay, delay);
        }

        _stretchRows++;
        if (_stretchRows > stretch)
        {
            WarnOfHurry(isHurried: _earlierFloor - _floor > HurryShare * stretch);
            _earlierFloor = _floor;
            _floor = lag;
            _stretchRows = 0;
        }

        _floor = Math.Min(_floor, lag);
    }
}
