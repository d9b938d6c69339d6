using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Core.Signal;
using EdgeEmo.Storage.Recordings;
using Signal = EdgeEmo.Storage.Tests.Recordings.Reading.HandMadeEdf.Signal;

namespace EdgeEmo.Storage.Tests.Recordings.Reading;

/// <summary>
/// Whatever is done to a file, it is read or refused: no other exception, no endless loop, no outsized allocation.
/// </summary>
public sealed class MutationTests : IDisposable
{
    private const long MaxAllocatedBytes = 24 * 1024 * 1024;

    /// <summary>Raise EDGEEMO_MUTATIONS for a longer search.</summary>
    private static readonly int Rounds = int.Parse(Environment.GetEnvironmentVariable("EDGEEMO_MUTATIONS") ?? "300");

    private const string TextSplinters =
        "0|-1|99999999|1e308|-1e308|1e-300|NaN|\"|\"\"|,|;|\t|\n|\r|\0|\u0014|\u0015|:|[|        |é|"
        + "sep=;\n|O1|time|+9999999|.|2024-01-01";

    private static readonly byte[][] Splinters =
    [
        .. TextSplinters.Split('|').Select(Encoding.UTF8.GetBytes),
        [0xFF, 0xFE],
    ];

    private static readonly Dictionary<string, byte[]> Originals = new()
    {
        ["edf+d"] = new HandMadeEdf(
            new Signal("O1") { Samples = 16 },
            new Signal("MARKER") { Samples = 4 },
            new Signal("MISC Lost") { Samples = 16 },
            Notes()
        )
        {
            Reserved = "EDF+D",
        }.Bytes(),
        ["wrapped edf"] = new HandMadeEdf(
            new Signal("O1")
            {
                Samples = 16,
                Physical = ("0", "16000"),
                Digital = (0, 1520000),
            }
        ).Bytes(),
        ["bdf"] = new HandMadeEdf(new Signal("O1") { Samples = 16 }, new Signal("Status") { Samples = 16 }, Notes())
        {
            IsBdf = true,
        }.Bytes(),
        ["testbench"] = Table(
            "title:a, sampling:128, labels:COUNTER INTERPOLATED O1 O2 MARKER, samples:12, units:emotiv\n",
            i => $"{i},0,42{i}0.5,4100,{i % 5}\n"
        ),
        ["openvibe"] = Table("Time:128Hz;O1;O2;Event Id;Event Date;Event Duration\n", i =>
            $"{i / 128.0};{i},5;\"3\";{i}:2;0.1:0.2;0:1\r\n"
        ),
        ["dated"] = Table("Timestamp,O1 Value,O2 Value\n", i => $"2019-02-03 09:15:00.{i * 8:000},{i},2\n"),
        ["headerless"] = Table("", i =>
            $"{string.Join(' ', Enumerable.Range(0, Montage.Epoc.Count).Select(channel => 4200 + (i * channel % 7)))}\n"
        ),
    };

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Kinds => [.. Originals.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory(Timeout = 600_000)]
    [MemberData(nameof(Kinds))]
    public Task AMutatedFileIsReadOrRefused(string kind) =>
        Task.Run(() =>
        {
            var path = _folder.File("mutant");
            var refused = 0;
            for (var seed = 0; seed < Rounds; seed++)
            {
                var mutant = Mutate(Originals[kind], new Random(seed));

                // Overwriting a file in place makes the file system wait for the disk.
                File.Delete(path);
                File.WriteAllBytes(path, mutant);
                var before = GC.GetAllocatedBytesForCurrentThread();

                var failure = Record.Exception(() => ReadAndCheck(path, mutant.Length));

                Assert.True(failure is null or InputException, $"Seed {seed}: {failure}");
                Assert.True(
                    GC.GetAllocatedBytesForCurrentThread() - before < MaxAllocatedBytes,
                    $"Seed {seed} allocates too much"
                );
                refused += failure is null ? 0 : 1;
            }

            Assert.InRange(refused, 1, Rounds - 1);
        });

    private static void ReadAndCheck(string path, int bytes)
    {
        var read = Whole.Read(path);
        Assert.InRange(read.Microvolts.Count, 0, bytes);
        Assert.True(read.Microvolts.TrueForAll(float.IsFinite) && read.Gaps.TrueForAll(gap => gap.Lost > 0));
        Assert.All(read.Markers, marker =>
            Assert.True(double.IsFinite(marker.AtSeconds + (marker.DurationSeconds ?? 0)))
        );
        using var again = RecordingFile.Open(path);
        Assert.True(double.IsFinite(RecordingSummary.Of(again).Seconds));
    }

    private static byte[] Mutate(byte[] original, Random random)
    {
        var bytes = original.ToList();
        for (var edits = random.Next(1, 5); edits > 0 && bytes.Count > 0; edits--)
        {
            // EDF's numbers start on multiples of 4.
            var at = random.Next(bytes.Count) & (random.Next(2) == 0 ? ~3 : ~0);
            var splinter = Splinters[random.Next(Splinters.Length)];
            var left = bytes.Count - at;
            var (removed, inserted) = random.Next(12) switch
            {
                0 => (left, []),
                1 => (random.Next(40), []),
                2 or 3 => (0, splinter),
                4 or 5 => (1, [(byte)random.Next(256)]),
                _ => (splinter.Length, splinter),
            };
            bytes.RemoveRange(at, Math.Min(removed, left));
            bytes.InsertRange(at, inserted);
        }

        return [.. bytes];
    }

    private static Signal Notes() =>
        HandMadeEdf.Annotations(record => $"+{record * 2}\u0014\u0014\0+{record}.5\u00151\u0014text\u0014\0") with
        {
            Samples = 16,
        };

    private static byte[] Table(string header, Func<int, string> row) =>
        Encoding.UTF8.GetBytes(header + string.Concat(Enumerable.Range(0, 12).Select(row)));
}
