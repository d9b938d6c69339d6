using EdgeEmo.Core;

namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>Settles a table's rate, and whether its time stamps or its counter can show gaps.</summary>
internal sealed class TableTiming
{
    /// <summary>From this share of lost samples on, uneven stamps need the counter's help.</summary>
    private const double ScatteredLossShare = 0.01;

    private readonly TableLayout _layout;
    private readonly double? _givenHz;
    private readonly RecordingNotes _notes;

    public TableTiming(
        string path,
        TableLayout layout,
        TableColumns columns,
        IReadOnlyList<SampleRow> rows,
        double? givenHz,
        RecordingNotes notes
    )
    {
        _layout = layout;
        _givenHz = givenHz;
        _notes = notes;
        var counter = CounterGaps.Learn(rows);
        var spread = counter?.Spread(rows) ?? rows;
        var byCounter = spread[^1].Index > (1 + ScatteredLossShare) * rows[^1].Index ? Measure(spread, columns) : null;
        var stampsBearOutCounter =
            byCounter is not null && (byCounter.IsCommon || byCounter.Fits(layout.RateHz) || byCounter.Fits(givenHz));
        var measured = stampsBearOutCounter ? byCounter : Measure(rows, columns);
        SecondsPerUnit = measured?.SecondsPerUnit ?? double.NaN;
        RateHz = notes.CheckRate(path, ChooseRate(measured, counter), givenHz);
        if (measured?.Fits(RateHz) == true)
        {
            Counter = stampsBearOutCounter ? counter : null;
            var stamped = (stampsBearOutCounter ? spread : rows).Where(row => !double.IsNaN(row.Stamp));
            Stamps = new StampGaps([.. stamped], RateHz, SecondsPerUnit, notes);
            return;
        }

        Counter = counter;
        if (measured is not null)
        {
            var orLoss =
                measured is { IsSharp: false } && measured.Hz < RateHz && counter is null
                    ? " If not, samples were lost, and the recording lasted longer than was read."
                    : "";
            notes.Warn(
                $"The time stamps suggest {measured.Hz} Hz, not the {RateHz} Hz that was used, so they were ignored. "
                    + $"If they are right, give --rate {measured.Hz}.{orLoss}"
            );
        }
        else if (columns.Time >= 0 && rows.Count > RateHz && layout.RateHz is null)
        {
            notes.Warn(
                $"The column {Names.Quote(columns.Labels[columns.Time].Text)} holds no usable times, "
                    + "so gaps in it cannot be seen."
            );
        }
    }

    public double RateHz { get; }

    /// <summary>The length of one unit of the time column; NaN if unknown.</summary>
    public double SecondsPerUnit { get; }

    public StampGaps? Stamps { get; }

    public CounterGaps? Counter { get; }

    private StampRate? Measure(IReadOnlyList<SampleRow> rows, TableColumns columns) =>
        StampRate.Measure(rows, columns.SecondsPerTimeUnit, [_layout.RateHz, _givenHz]);

    private double ChooseRate(StampRate? measured, CounterGaps? counter)
    {
        if (_layout.RateHz is { } statedHz)
        {
            // The file's own rate goes before the user's, unless its stamps contradict it.
            return measured is null ? StatedOrCounted(statedHz, counter)
                : measured.Fits(statedHz) ? statedHz
                : _givenHz ?? statedHz;
        }

        if (_givenHz is { } givenHz)
        {
            return givenHz;
        }

        if (measured is null)
        {
            var assumedHz = counter?.Cycle == 256 ? 256 : _layout.UsualRateHz;
            _notes.Warn($"The file gives no rate: {assumedHz} Hz was assumed. Give another with --rate.");
            return assumedHz;
        }

        if (measured is { IsSharp: false, IsCommon: false, Hz: >= RecordingNotes.SlowestEegHz })
        {
            _notes.Warn(
                $"The time stamps are uneven, and their mean of {measured.Hz} Hz was used, which is no usual rate. "
                    + "If samples were lost, it is too low: give the headset's rate with --rate."
            );
        }

        // Steps of 0.5, 2, 5 or 10 are as likely in a slow logger's seconds.
        var isInMilliseconds = measured is { IsUnitGuessed: true, SecondsPerUnit: 1e-3 };
        if (isInMilliseconds && measured.Hz is 2000 or 500 or 200 or 100)
        {
            _notes.Warn(
                $"The time column names no unit: milliseconds were assumed, which gives {measured.Hz} Hz. "
                    + "If it holds seconds, head it 'time_s'."
            );
        }

        return measured.Hz;
    }

    /// <summary>For a file that states a rate and has no stamps to bear it out.</summary>
    private double StatedOrCounted(double statedHz, CounterGaps? counter)
    {
        var countedHz = counter?.EmotivRateHz;
        if (_givenHz is { } givenHz && (_layout.IsRateDoubtful || givenHz == countedHz))
        {
            return givenHz;
        }

        if (!_layout.IsRateDoubtful || countedHz == statedHz)
        {
            return statedHz;
        }

        if (countedHz is not null)
        {
            _notes.Warn(
                $"The first line says {statedHz} Hz, but the counter starts again after {countedHz} samples: "
                    + $"{countedHz} Hz was used."
            );
        }
        else if (statedHz == 256)
        {
            _notes.Warn(
                "The first line says 256 Hz, as it does for every EPOC+, and no counter bears that out. "
                    + "If the headset ran at 128 Hz, give --rate 128."
            );
        }

        return countedHz ?? statedHz;
    }
}
