using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Fuzz.Targets;

/// <summary>LabRecorder's files. Every other one is given names for its channels.</summary>
internal sealed class XdfTarget : IFuzzTarget
{
    private const int SeedBytes = 12 * 1024;

    public IEnumerable<byte[]> Seeds() =>
        [
            [.. "XDF:"u8],
            .. Inputs.Outside("formats", ".xdf").Select(path => File.ReadAllBytes(path).Take(SeedBytes).ToArray()),
        ];

    public void Parse(byte[] input)
    {
        var path = Inputs.Store("recording.xdf", input);
        var options = new ReadOptions { Channels = input.Length % 2 == 0 ? ["O1", "O2", "_"] : null };
        Recordings.Use(() => RecordingFile.Open(path, options));
    }
}
