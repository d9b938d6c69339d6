using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Fuzz.Targets;

/// <summary>EDF, EDF+ and BDF.</summary>
internal sealed class EdfTarget : IFuzzTarget
{
    /// <summary>Enough for the header and the first record of most files.</summary>
    private const int SeedBytes = 12 * 1024;

    public IEnumerable<byte[]> Seeds() =>
        [
            MadeUp.Edf(seconds: 3, rateHz: 16),
            MadeUp.Edf(seconds: 2, rateHz: 128),
            .. Inputs
                .Outside("formats", ".edf", ".bdf")
                .Select(path => File.ReadAllBytes(path).Take(SeedBytes).ToArray()),
        ];

    public void Parse(byte[] input)
    {
        var path = Inputs.Store("recording.edf", input);
        Recordings.Use(() => RecordingFile.Open(path));
    }
}
