using EdgeEmo.Core;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Storage.Recordings.Reading;

/// <summary>The markers and warnings that gather while a recording is read. Both are bounded.</summary>
internal sealed class RecordingNotes
{
    public const int MaxMarkers = 100_000;

    /// <summary>The engine takes no slower signal.</summary>
    public const double SlowestEegHz = 64;

    private const int MaxMarkerLetters = 16_000_000;
    private const int MaxWarnings = 50;
    private const double SameMomentSeconds = 0.05;

    private readonly List<Marker> _markers = [];
    private readonly List<string> _warnings = [];
    private double[] _listedEdges = [];
    private long _markerLetters;
    private long _gaps;
    private double _lostSeconds;
    private double _firstGapSeconds;

    public IReadOnlyList<Marker> Markers => _markers;

    public IReadOnlyList<string> Warnings => _warnings;

    public long InterpolatedSamples { get; set; }

    public void Warn(string warning)
    {
        if (_warnings.Count < MaxWarnings && !_warnings.Contains(warning))
        {
            _warnings.Add(warning);
        }
    }

    /// <summary>
    /// Takes the markers of a marker file. They have names, so they replace the bare codes at their starts and ends.
    /// </summary>
    public void AddListed(IReadOnlyList<Marker> markers)
    {
        foreach (var marker in markers)
        {
            Mark(marker);
        }

        _listedEdges =
        [
            .. markers
                .SelectMany(marker => new[] { marker.AtSeconds, marker.AtSeconds + (marker.DurationSeconds ?? 0) })
                .Order(),
        ];
    }

    /// <summary>Whether a marker's text that was just read may be kept. Ask once for each.</summary>
    public bool TakeRoomFor(string text)
    {
        _markerLetters += text.Length;
        if (_markerLetters > MaxMarkerLetters)
        {
            Warn($"The markers have more than {MaxMarkerLetters} letters: the later ones were left out.");
        }

        return _markerLetters <= MaxMarkerLetters;
    }

    public void Mark(Marker marker)
    {
        if (IsNearListedEdge(marker.AtSeconds))
        {
            return;
        }

        if (_markers.Count < MaxMarkers)
        {
            _markers.Add(marker with { AtSeconds = Math.Round(marker.AtSeconds, 7) });
        }
        else
        {
            Warn($"There are more than {MaxMarkers} markers: the later ones were left out.");
        }
    }

    public void Gap(double atSeconds, double lostSeconds)
    {
        if (_gaps == 0)
        {
            _firstGapSeconds = atSeconds;
        }

        _gaps++;
        _lostSeconds += lostSeconds;
    }

    /// <summary>Refuses a rate beyond the limits. Warns of a slow one, and if the user's was not used.</summary>
    public double CheckRate(string path, double rateHz, double? givenHz)
    {
        if (givenHz is not null && givenHz != rateHz)
        {
            Warn($"The file says {rateHz:0.###} Hz, so --rate {givenHz} was not used.");
        }

        const string RecordFaster =
            "Record every sample: in Mind Monitor, for one, set the recording interval to constant.";
        if (rateHz is not (>= 1 and <= Limits.RateHz))
        {
            throw new InputException(
                $"{path} has a rate of {rateHz:G6} Hz, and 1 to {Limits.RateHz} Hz can be read"
                    + (rateHz < 1 ? $". {RecordFaster}" : ": export it again at such a rate.")
            );
        }

        if (rateHz < SlowestEegHz)
        {
            Warn($"A rate of {rateHz:0.###} Hz is too slow for raw EEG, so it shows no emotion. {RecordFaster}");
        }

        return rateHz;
    }

    /// <summary>Sums up what was counted.</summary>
    public void Finish()
    {
        if (_gaps == 1)
        {
            Warn($"There is a gap of {_lostSeconds:0.###} s at {_firstGapSeconds:0.###} s.");
        }
        else if (_gaps > 1)
        {
            Warn(
                $"There are {_gaps} gaps, of {_lostSeconds:0.###} s in all; the first is at {_firstGapSeconds:0.###} s."
            );
        }

        if (InterpolatedSamples > 0)
        {
            Warn($"Samples that the recording program lost and filled in: {InterpolatedSamples}.");
        }
    }

    private bool IsNearListedEdge(double atSeconds)
    {
        var found = Array.BinarySearch(_listedEdges, atSeconds - SameMomentSeconds);
        var next = found < 0 ? ~found : found;
        return next < _listedEdges.Length && _listedEdges[next] <= atSeconds + SameMomentSeconds;
    }
}
