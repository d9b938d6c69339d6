using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Emotiv;

namespace EdgeEmo.Devices.Tests.Emotiv;

public sealed class CaptureFileTests : IDisposable
{
    private static readonly DongleOptions WithSerial = new() { Serial = Headset.Serial };
    private static readonly string Clean = Hex(Headset.Epoc.Reports(0, 140));

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void ReadsTheSameHoweverItWasSaved()
    {
        string[] texts =
        [
            Clean.ToUpperInvariant(),
            Clean.Replace("\n", "\r\n\r\n"),
            Clean.Replace('\n', '\r'),
            Clean.TrimEnd(),
            $"# café\n{Clean.Replace("\n", " # note\n")}",
            Hex(Headset.Epoc.Reports(0, 140).Select(report => (byte[])[0, .. report])),
            string.Join(
                '\n',
                Headset
                    .Epoc.Reports(0, 140)
                    .Select(report => string.Join(", ", report.Select(value => $"0x{value:X2}")))
            ),
        ];
        Encoding[] encodings =
        [
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            Encoding.UTF32,
            Encoding.Latin1,
        ];
        var lowerCaseSerial = new DongleOptions { Serial = Headset.Serial.ToLowerInvariant() };
        var expected = ReadAll(_folder.Write("clean.hex", Clean), WithSerial);
        foreach (var text in texts)
        {
            foreach (var encoding in encodings)
            {
                File.WriteAllText(_folder.File("saved.hex"), text, encoding);
                var actual = ReadAll(_folder.File("saved.hex"), lowerCaseSerial);
                Assert.Equal(expected.Microvolts, actual.Microvolts);
                Assert.Empty(actual.Warnings);
            }
        }
    }

    [Fact]
    public void ABlockEndsAtAGapAndABadLineIsNamed()
    {
        var text = $"{Hex(Headset.Epoc.Reports(0, 40))}oops\n{Hex(Headset.Epoc.Reports(45, 10))}".Replace("\n", "\r\n");
        var read = ReadAll(_folder.Write("gap.hex", text), WithSerial);
        Assert.Equal([new(32), new(8), new(10, 5)], read.Blocks);
        Assert.Contains("line 41: 'oops'", read.Warnings[0]);
        Assert.Contains("5 lost", read.Warnings[1]);
    }

    [Fact]
    public void AHeaderGivesWhatTheKeyNeeds()
    {
        Assert.Equal(
            140 * 14,
            ReadAll(
                _folder.Write("a.hex", $"# Serial: {Headset.Serial}\n{Clean}"),
                new DongleOptions()
            ).Microvolts.Count
        );
        using var recording = CaptureRecording.Open(
            _folder.Write("b.hex", $"# feature: {Headset.FeatureHex}\n{Hex(Headset.NewEpocX.Reports(0, 10))}"),
            new()
        );
        Assert.Equal(256, recording.Format.RateHz);
    }

    [Fact]
    public void AGuessedRateIsAdmitted() =>
        Assert.Contains(
            "128 Hz is assumed",
            Assert.Single(
                ReadAll(_folder.Write("short.hex", Hex(Headset.EpocPlus.Reports(0, 64))), WithSerial).Warnings
            )
        );

    [Fact]
    public void ASecondHeadsetIsLeftOutWithAWarning()
    {
        var read = ReadAll(
            _folder.Write("two.hex", Clean + Hex((Headset.EpocPlus with { Cycle = 256 }).Reports(0, 300))),
            WithSerial
        );
        Assert.Equal(140 * 14, read.Microvolts.Count);
        Assert.Contains(read.Warnings, warning => warning.Contains("only the first part"));
    }

    [Theory]
    [InlineData(null, null, "is encrypted. Give the serial")]
    [InlineData("UD20200101001234", null, "serial 'UD20200101001234' decrypts")]
    [InlineData("AB", null, "serial 'AB' decrypts")]
    [InlineData(null, "20 30 06 FF 07 40 11 11 11 11", "feature report '203006ff074011111111' decrypts")]
    public void AMissingOrWrongKeySaysWhatToGive(string? serial, string? feature, string expected)
    {
        var options = new DongleOptions
        {
            Serial = serial,
            FeatureReport = feature is null ? null : DongleOptions.ParseFeatureReport(feature),
        };
        Assert.Contains(
            expected,
            Assert.Throws<InputException>(() => new CaptureSource(_folder.Write("a.hex", Clean), options)).Message
        );
    }

    [Fact]
    public void WhatIsNoCaptureIsRefused()
    {
        string Refusal(string path) =>
            Assert.Throws<InputException>(() => CaptureRecording.Open(path, WithSerial)).Message;
        Assert.Contains("no such file", Refusal(_folder.File("absent.hex")));
        Assert.Contains("folder", Refusal(_folder.Path));
        Assert.Contains("it is empty", Refusal(_folder.Write("a.hex", "\n\n")));
        Assert.Contains("line 1 is ':100000'", Refusal(_folder.Write("a.hex", ":100000\n")));
        Assert.Contains("too few", Refusal(_folder.Write("a.hex", Hex(Headset.Epoc.Reports(0, 2)))));
        Assert.Contains(
            "longer than 1 MiB",
            Refusal(_folder.Write("a.hex", new string('a', 2 * Limits.TextLineBytes)))
        );
        Assert.Contains("not hexadecimal", Refusal(_folder.Write("a.hex", $"# feature: nope\n{Clean}")));
    }

    [Fact]
    public void AMutatedCaptureIsReadOrRefusedButNeverCrashes()
    {
        var outcomes = new HashSet<bool>();
        var original = Encoding.ASCII.GetBytes($"# serial: {Headset.Serial}\n# feature: {Headset.FeatureHex}\n{Clean}");
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var bytes = original.Take(random.Next(4) == 0 ? random.Next(1, 600) : original.Length).ToList();
            for (var edit = random.Next(1 << random.Next(11)); edit >= 0; edit--)
            {
                var at = random.Next(bytes.Count);
                bytes.Insert(at, random.Next(2) == 0 ? (byte)random.Next(256) : "0x#\r\n: f"u8[random.Next(8)]);
                bytes.RemoveRange(at + 1, random.Next(2));
            }

            File.WriteAllBytes(_folder.File("mutant.hex"), [.. bytes]);
            var error = Record.Exception(() => ReadAll(_folder.File("mutant.hex"), new DongleOptions()));
            Assert.True(error is null or InputException, $"seed {seed}: {error}");
            outcomes.Add(error is null);
        }

        Assert.Equal(2, outcomes.Count);
    }

    private static string Hex(IEnumerable<byte[]> reports) =>
        string.Concat(reports.Select(report => Convert.ToHexStringLower(report) + "\n"));

    private static Reading ReadAll(string path, DongleOptions options)
    {
        using var recording = CaptureRecording.Open(path, options);
        var channels = recording.Format.Montage.Count;
        var buffer = new float[32 * channels];
        var microvolts = new List<float>();
        var blocks = new List<RecordingBlock>();
        while (recording.Read(buffer) is { Samples: > 0 } block)
        {
            microvolts.AddRange(buffer.AsSpan(0, block.Samples * channels));
            blocks.Add(block);
        }

        return new Reading(microvolts, blocks, recording.Warnings);
    }

    private sealed record Reading(List<float> Microvolts, List<RecordingBlock> Blocks, IReadOnlyList<string> Warnings);
}
