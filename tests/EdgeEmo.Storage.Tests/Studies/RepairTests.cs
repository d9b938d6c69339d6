using System.Text;
using EdgeEmo.Storage.Recordings;
using EdgeEmo.Storage.Studies;
using EdgeEmo.Storage.Tests.Files;

namespace EdgeEmo.Storage.Tests.Studies;

public sealed class RepairTests : IDisposable
{
    private const string Eeg = "/study/000001_20261221T120000Z.edf";
    private const string States = "/study/000001_20261221T120000Z.states.csv";
    private const int HeaderBytes = 5 * 256;
    private const int RecordBytes = (3 * TinyRecording.RateHz * 2) + 512;

    private readonly TempFolder _folder = new();
    private readonly Dictionary<string, int> _secondsByContent = [];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void ARecordingCutAtAnyByteOpensAfterRepairWithEveryWholeSecond()
    {
        var whole = Written(3);
        for (var length = 0; length <= whole[Eeg].Length; length++)
        {
            var disk = new FaultyFileSystem
            {
                [Eeg] = whole[Eeg][..length],
                [States] = whole[States][..(length % whole[States].Length)],
            };

            var outcomes = StudyOn(disk).Repair();

            Assert.Equal(length == whole[Eeg].Length ? 0 : 1, outcomes.Count);
            Assert.Equal(Math.Max(0, length - HeaderBytes) / RecordBytes, SoundSeconds(disk));
            Assert.Empty(StudyOn(disk).Repair());
        }
    }

    [Fact]
    public void WhicheverOperationFailsAndWheneverThePowerGoesWhatWasSyncedSurvives()
    {
        var random = new Random(6);
        var hasFailed = true;
        for (var failing = 1; hasFailed; failing++)
        {
            var disk = new FaultyFileSystem { Fails = operation => operation >= failing };
            var syncedSeconds = 0;
            hasFailed =
                Record.Exception(() =>
                {
                    using var recording = TinyRecording.Start(StudyOn(disk));
                    for (; syncedSeconds < 6; syncedSeconds += 2)
                    {
                        recording.AddSecond();
                        recording.AddSecond();
                        recording.Sync();
                    }
                }) is IOException;

            foreach (var after in Enumerable.Range(0, 20).Select(_ => disk.AfterPowerCut(random)))
            {
                Assert.DoesNotContain(StudyOn(after).Repair(), outcome =>
                    outcome.Contains("left as it is", StringComparison.Ordinal)
                );
                Assert.InRange(SoundSeconds(after), syncedSeconds, hasFailed ? syncedSeconds + 2 : 6);
                Assert.True(syncedSeconds == 0 || after[States].Count(letter => letter == '\n') > syncedSeconds);
            }
        }
    }

    [Fact]
    public void DamageToAHeaderNeverCostsTheEeg()
    {
        var whole = Written(3)[Eeg];
        var random = new Random(7);
        for (var attempt = 0; attempt < 3000; attempt++)
        {
            byte[] damaged = [.. whole];
            damaged[random.Next(HeaderBytes)] =
                random.Next(2) == 0 ? (byte)random.Next(256) : (byte)random.Next('0', '9' + 1);
            var disk = new FaultyFileSystem { [Eeg] = damaged };

            StudyOn(disk).Repair();

            Assert.True(
                disk[Assert.Single(disk.Paths)].AsSpan().EndsWith(whole.AsSpan(HeaderBytes)),
                $"attempt {attempt}"
            );
        }
    }

    private static StudyFolder StudyOn(FaultyFileSystem disk) => new("/study", disk);

    private static FaultyFileSystem Written(int seconds)
    {
        var disk = new FaultyFileSystem();
        TinyRecording.Write(StudyOn(disk), seconds);
        return disk;
    }

    /// <summary>
    /// Checks that the states end with a row, and that the EEG, if there is any, opens and is what was written.
    /// </summary>
    private int SoundSeconds(FaultyFileSystem disk)
    {
        Assert.True(disk.SizeOf(States) is null or 0 || disk[States][^1] == '\n');
        if (disk.SizeOf(Eeg) is null)
        {
            return 0;
        }

        var content = Encoding.Latin1.GetString(disk[Eeg]);
        if (!_secondsByContent.TryGetValue(content, out var seconds))
        {
            seconds = Open(disk[Eeg]);
            _secondsByContent[content] = seconds;
        }

        return seconds;
    }

    private int Open(byte[] bytes)
    {
        File.WriteAllBytes(_folder.File("repaired.edf"), bytes);
        using var recording = RecordingFile.Open(_folder.File("repaired.edf"));
        var buffer = new float[2];
        var samples = 0;
        while (recording.Read(buffer) is { Samples: > 0 } block)
        {
            Assert.Equal((0L, samples), (block.LostBefore, buffer[0]));
            samples++;
        }

        var seconds = samples / TinyRecording.RateHz;
        Assert.Empty(recording.Warnings);
        Assert.Equal(
            (seconds, HeaderBytes + (seconds * RecordBytes), seconds),
            (int.Parse(bytes.AsSpan(236, 8)), bytes.Length, recording.Markers.Count)
        );
        return seconds;
    }
}
