using EdgeEmo.Devices.Emotiv;

namespace EdgeEmo.Fuzz.Targets;

/// <summary>A capture's text, and through it the decoder of the dongle's reports.</summary>
internal sealed class CaptureTarget : IFuzzTarget
{
    private const int SeedReports = 40;

    /// <summary>What the keys of the outside captures are made from, by the start of their names.</summary>
    private static readonly (string Name, string Header)[] Headers =
    [
        ("epoc-poweron", "# serial: SN201211154288GM\n"),
        ("epocplus-16bit", "# serial: UD20160103001874\n"),
        ("epocx-128hz", "# serial: UD20221202006756\n"),
        ("epocx-fw740", "# feature: 203006ff0740e50201ce2b010001100010\n"),
    ];

    public IEnumerable<byte[]> Seeds()
    {
        var reports = Enumerable.Range(0, SeedReports).Select(count => $"{count:x2}{new string('8', 60)}00\n");
        yield return Inputs.Of(string.Concat(reports));

        foreach (var path in Inputs.Outside("data/captures", ".hex"))
        {
            var name = Path.GetFileName(path);
            var header = Array.Find(Headers, known => name.StartsWith(known.Name, StringComparison.Ordinal)).Header;
            yield return [.. Inputs.Of(header ?? ""), .. Inputs.FirstLines(path, SeedReports, int.MaxValue)];
        }
    }

    public void Parse(byte[] input)
    {
        var path = Inputs.Store("capture.hex", input);
        Recordings.Use(() => CaptureRecording.Open(path, new DongleOptions()));
    }
}
