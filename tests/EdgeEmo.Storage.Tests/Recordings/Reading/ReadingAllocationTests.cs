using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Storage.Tests.Recordings.Reading;

public sealed class ReadingAllocationTests
{
    private const int Seconds = 60;
    private const int Attempts = 20;

    [Theory]
    [InlineData("edf")]
    [InlineData("numbers")]
    [InlineData("dates")]
    public void ReadingAllocatesNothingOnceWarm(string kind)
    {
        using var folder = new TempFolder();
        string Stamp(int i) =>
            kind == "dates"
                ? $"{DateTime.UnixEpoch.AddSeconds(i / 128.0):yyyy-MM-dd HH:mm:ss.ffffff}"
                : $"{i / 128.0}".Replace('.', ',');
        string Row(int i) => $"{Stamp(i)};{i % 90},5;\"2\";0\n";
        string SaveTable() =>
            folder.Write(
                "t.csv",
                "time;O1;O2;marker\n" + string.Concat(Enumerable.Range(0, Seconds * 128).Select(Row))
            );
        var onsets = HandMadeEdf.Annotations(record => $"+{record}\u0014\u0014\0");
        var edf = new HandMadeEdf(new("O1"), new("O2"), onsets) { Records = Seconds };
        var path = kind == "edf" ? edf.Save(folder) : SaveTable();

        // The runtime may charge this thread for work of its own, but not every time.
        var readings = new List<(int Samples, long AllocatedBytes)>();
        while (readings.Count < Attempts && readings is not [.., { AllocatedBytes: 0 }])
        {
            readings.Add(ReadAfterTheFirstSecond(path));
        }

        Assert.Equal(((Seconds - 1) * 128, 0), readings[^1]);
    }

    private static (int Samples, long AllocatedBytes) ReadAfterTheFirstSecond(string path)
    {
        using var recording = RecordingFile.Open(path);
        var buffer = new float[128 * 2];
        var samples = 0;
        recording.Read(buffer);

        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var second = 1; second < Seconds; second++)
        {
            samples += recording.Read(buffer).Samples;
        }

        return (samples, GC.GetAllocatedBytesForCurrentThread() - before);
    }
}
