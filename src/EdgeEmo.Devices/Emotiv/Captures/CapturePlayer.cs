using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Emotiv.Protocol;

namespace EdgeEmo.Devices.Emotiv.Captures;

/// <summary>Puts a capture through the dongle's decoder, a report at a time.</summary>
internal sealed class CapturePlayer : IDisposable
{
    private const int FewestReportsToProveKey = 8;

    private readonly string _path;
    private readonly DongleOptions _options;
    private readonly ReportDecoder _decoder;
    private readonly CaptureReader _reader;
    private bool _hasEnded;

    public CapturePlayer(string path, DongleOptions options, IEegSink sink)
    {
        _path = path;
        _options = options;
        Status = new StatusReporter(sink);
        _decoder = new ReportDecoder(sink, Status, options.IsInsight);
        _reader = new CaptureReader(path);
    }

    public StatusReporter Status { get; }

    private string? Serial => _options.TrimmedSerial ?? _reader.Serial;

    private byte[]? Feature => _options.FeatureReport ?? _reader.FeatureReport;

    /// <summary>False at the end. A capture that ends without a sample is refused, with the reason.</summary>
    public bool PlayNext()
    {
        if (_hasEnded)
        {
            return false;
        }

        if (!_reader.TryRead(out var report))
        {
            _hasEnded = true;
            _decoder.Finish();
            if (Status.ReceivedSamples == 0)
            {
                throw new InputException(WhyNothingDecodes());
            }

            return false;
        }

        if (_reader.Reports == 1)
        {
            // The key depends on the serial's letter case, which a user's typing may have lost.
            var keys = new[] { Serial, Serial?.ToUpperInvariant() }.Distinct().SelectMany(ReportKey.FromSerial);
            _decoder.UseKeys(keys.Concat(ReportKey.Unencrypted), FeatureReport.Parse(Feature));
        }

        _decoder.Add(report);
        return true;
    }

    public IEnumerable<string> Warnings()
    {
        if (_reader.FirstBadLine is { } bad)
        {
            yield return $"Skipped {_reader.BadLines} line(s) that hold no report of 32 bytes; "
                + $"the first is line {bad.Number}: {Names.Quote(bad.Text)}.";
        }

        if (_decoder.HasGuessedRate)
        {
            yield return "The capture is too short to show its rate, so 128 Hz is assumed. "
                + "The dongle's feature report would tell.";
        }

        if (Status.LostSamples > 0)
        {
            yield return $"The counter shows {Status.LostSamples} lost sample(s).";
        }

        if (Status.RepeatedReports > 0)
        {
            yield return $"Dropped {Status.RepeatedReports} repeated report(s).";
        }

        if (_hasEnded && !_decoder.IsStreaming)
        {
            yield return "The last reports could not be decrypted, and are left out.";
        }
    }

    public void Dispose() => _reader.Dispose();

    private string WhyNothingDecodes()
    {
        const string NewFirmware =
            "An EPOC X with firmware 073F or later needs the dongle's feature report instead: "
            + "add --feature-report HEX, or a first line '# feature: HEX'.";
        if (_reader.Reports == 0)
        {
            var found = _reader.FirstBadLine is { } bad
                ? $"line {bad.Number} is {Names.Quote(bad.Text)}"
                : "it is empty";
            return $"The capture {_path} holds no report: {found}. "
                + "Each line must be 32 bytes, as 64 hexadecimal digits.";
        }

        if (_decoder.HasSeenFlex)
        {
            return $"The capture {_path} looks like one of an EPOC Flex, which is not supported.";
        }

        if (Serial is null && Feature is null)
        {
            return $"The capture {_path} is encrypted. "
                + $"Give the serial of the dongle that made it with --serial. {NewFirmware}";
        }

        if (_reader.Reports < FewestReportsToProveKey)
        {
            return $"The capture {_path} has {_reader.Reports} report(s), too few to prove a key. "
                + "Capture at least a second.";
        }

        if (Feature is { } feature)
        {
            var orSerial = Serial is null ? "" : $" or the serial {Names.Quote(Serial)}";
            return $"No key made from the feature report {Names.Quote(Convert.ToHexStringLower(feature))}{orSerial} "
                + $"decrypts {_path}. Give the dongle's serial, or the 17 bytes read while this headset was on.";
        }

        return $"No key made from the serial {Names.Quote(Serial!)} decrypts {_path}. "
            + $"Give the USB serial of the dongle, not the number on the headset. {NewFirmware}";
    }
}
