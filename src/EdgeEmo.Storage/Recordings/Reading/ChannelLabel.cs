using System.Text.RegularExpressions;
using EdgeEmo.Core.Signal;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Recordings.Reading;

internal enum ChannelRole
{
    Other,
    Electrode,
    Time,
    Counter,
    Interpolated,
    Marker,
    MarkerTime,
    MarkerDuration,
}

/// <summary>What a column heading or an EDF label means.</summary>
/// <param name="Key">Its letters and digits in lower case, without the unit or an "EEG" in front.</param>
/// <param name="Reference">The second electrode of a derivation such as Fp1-Cz.</param>
internal sealed partial record ChannelLabel(
    string Text,
    string Key,
    string? Unit,
    Electrode? Electrode,
    Electrode? Reference
)
{
    public ChannelRole Role =>
        Electrode is not null
            ? ChannelRole.Electrode
            : Key switch
            {
                "t"
                or "time"
                or "times"
                or "timesec"
                or "timeseconds"
                or "timems"
                or "timeus"
                or "timens"
                or "timestampus"
                or "timestampns"
                or "timestamp"
                or "timestamps"
                or "timestampms"
                or "seconds"
                or "datetime"
                or "unixtime"
                or "elapsed" => ChannelRole.Time,
                "counter" or "packetcounter" or "packagenum" or "samplecounter" or "sampleindex" or "samplenumber" =>
                    ChannelRole.Counter,
                "interpolated" => ChannelRole.Interpolated,
                "marker"
                or "markers"
                or "markerchannel"
                or "elements"
                or "annotation"
                or "annotations"
                or "triggers"
                or "markervalue"
                or "markervalueint"
                or "markerhardware"
                or "hardwaremarker"
                or "event"
                or "events"
                or "eventid"
                or "trigger"
                or "stim"
                or "sti014" => ChannelRole.Marker,
                ['m', 'a', 'r', 'k', 'e', 'r', >= '0' and <= '9'] => ChannelRole.Marker,
                "eventdate" => ChannelRole.MarkerTime,
                "eventduration" or "markerdurations" => ChannelRole.MarkerDuration,
                _ => ChannelRole.Other,
            };

    /// <summary>An amplifier's input, such as "EXG Channel 0", "ch1" or "EEG 3".</summary>
    public bool IsNumberedChannel => Electrode is null && NumberedChannel().IsMatch(Text);

    /// <summary>The seconds in one unit of a time column, if its heading says.</summary>
    public double? SecondsPerUnit =>
        (Unit ?? Text.Split(['_', ' ', '/', '.'])[^1]).ToLowerInvariant() switch
        {
            "s" or "sec" or "seconds" => 1,
            "us" or "\u00B5s" or "\u03BCs" => 1e-6,
            "ns" => 1e-9,
            var unit => unit == "ms" || Key.EndsWith("ms", StringComparison.Ordinal) ? 1e-3 : null,
        };

    public ChannelLabel WithoutElectrode() => this with { Electrode = null };

    public static ChannelLabel Parse(string text)
    {
        const int LongestLabel = 80;
        var narrow = string.Concat(text.Take(LongestLabel).Select(ToNarrow));
        var parts = NameAndUnit().Match(narrow);
        var name = parts.Groups["name"].Value;
        var unit = parts.Groups["unit"].Success ? parts.Groups["unit"].Value : null;
        var key = string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

        var place = Place().Match(name);
        Electrode? reference = null;
        var isElectrode =
            Electrode.TryFind(place.Groups["electrode"].Value, out var electrode)
            && (unit is null || VoltageUnit.Microvolts(unit) is not null)
            && (!place.Groups["other"].Success || Electrode.TryFind(place.Groups["other"].Value, out reference));
        return new ChannelLabel(text, key, unit, isElectrode ? electrode : null, reference);
    }

    private static char ToNarrow(char letter) =>
        letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - NumberText.WideFormOffset) : letter;

    // Any "EEG" or the SDK's "IED_" in front, the name, then any unit: in brackets, or a voltage after a separator.
    [GeneratedRegex(
        @"^([\s#%']|[ub]')*(eeg[\s._:-]+|i?ed_)?(?<name>.*?)"
            + @"([\s_]*[(\[]\s*(?<unit>.*?)\s*[)\]]|[\s_/]+(?<unit>[num\u00B5\u03BC\u039C]?v))?[\s']*$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.Singleline
    )]
    private static partial Regex NameAndUnit();

    // AF3, RAW_AF3, "AF3 Value", Af3. and AF3-REF are all the electrode itself; CQ_AF3 and POW.AF3.Alpha are not.
    [GeneratedRegex(
        @"^(raw[\s._]|eeg)?(?<electrode>[a-z]{1,2}(z|[0-9]{1,2}))\.*"
            + @"([\s._]*value|\s*[-:_]\s*(ref|le|re|avg?|car|[am][12]|a1a2|vref)|\s*-\s*(?<other>[a-z0-9]+))?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Place();

    [GeneratedRegex(
        @"^[\s#%']*(e[ex]g[\s._:-]*)?(e[ex]g|ch|chan|channel)[\s._:-]*[0-9]{1,3}[\s']*([(\[].{1,12})?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex NumberedChannel();
}
