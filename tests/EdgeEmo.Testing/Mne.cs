using System.Text.Json.Nodes;

namespace EdgeEmo.Testing;

/// <summary>An EDF file as Debian's MNE reads it.</summary>
/// <param name="Signals">Electrodes in microvolts, other channels as stored.</param>
public sealed record Mne(
    double RateHz,
    IReadOnlyDictionary<string, double[]> Signals,
    IReadOnlyList<(double Onset, double Duration, string Text)> Annotations
)
{
    // Warnings are errors: a wrong record count, or an annotation outside the data, is only a warning to MNE.
    private const string Script = """
        import json, sys, warnings
        import mne
        warnings.simplefilter("error", RuntimeWarning)
        raw = mne.io.read_raw_edf(sys.argv[1], preload=True, infer_types=True, verbose="warning")
        kinds = raw.get_channel_types()
        signals = {
            name: (data * (1e6 if kind == "eeg" else 1)).tolist()
            for name, kind, data in zip(raw.ch_names, kinds, raw.get_data())
        }
        notes = [[note["onset"], note["duration"], note["description"]] for note in raw.annotations]
        print(json.dumps({"rate": raw.info["sfreq"], "signals": signals, "annotations": notes}))
        """;

    public static async Task<Mne> ReadAsync(string path)
    {
        var python = await ProcessResult.RunAsync(Prerequisite.Python("mne"), "-c", Script, path);
        var read = python.Json();
        var signals = read["signals"]!.AsObject().ToDictionary(signal => signal.Key, signal => Numbers(signal.Value!));
        var notes = read["annotations"]!
            .AsArray()
            .Select(note => ((double)note![0]!, (double)note[1]!, (string)note[2]!));
        return new Mne((double)read["rate"]!, signals, [.. notes]);
    }

    private static double[] Numbers(JsonNode array) => [.. array.AsArray().Select(value => (double)value!)];
}
