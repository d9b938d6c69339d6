using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Storage.Tests.Studies;

/// <summary>
/// The sample is four seconds of the simulator, as the daemon recorded them. It must open in every later release.
/// </summary>
public sealed class StoredRecordingTests
{
    [Fact]
    public void ARecordingOfVersion1OpensWhole()
    {
        using var recording = RecordingFile.Open(
            Path.Combine(Prerequisite.RepositoryRoot, "tests/EdgeEmo.Storage.Tests/Studies/version-1.edf")
        );
        var buffer = new float[128 * 14];
        var af3Microvolts = new List<float>();
        while (recording.Read(buffer) is { Samples: > 0 } block)
        {
            af3Microvolts.AddRange(Enumerable.Range(0, block.Samples).Select(sample => buffer[14 * sample]));
        }

        Assert.Equal(
            (Montage.Epoc, 128.0, 512),
            (recording.Format.Montage, recording.Format.RateHz, af3Microvolts.Count)
        );
        Assert.Equal(4279.908, af3Microvolts.Average(), tolerance: 0.01);
        Assert.Contains(new Marker(383 / 128.0, "door opens"), recording.Markers);
        Assert.Empty(recording.Warnings);
    }
}
