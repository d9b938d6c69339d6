using System.IO.Hashing;
using System.Text.Json;
using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Storage.Tests.Profiles;

public sealed class ProfileFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string FilePath => _folder.File("a.profile");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void EverythingComesBackAsItWasWritten()
    {
        var written = SampleProfiles.Trained;
        ProfileFile.Write(FilePath, written);

        var read = ProfileFile.Read(FilePath);
        var summary = ProfileFile.ReadSummary(FilePath);

        Assert.Equal(
            written.Trials.Select(trial => trial with { Eeg = null! }),
            read.Trials.Select(trial => trial with { Eeg = null! })
        );
        Assert.Equal(written.Trials.Select(trial => trial.Eeg.Montage), read.Trials.Select(trial => trial.Eeg.Montage));
        Assert.Equal(
            written.Trials.SelectMany(trial => trial.Eeg.Microvolts),
            read.Trials.SelectMany(trial => trial.Eeg.Microvolts)
        );
        Assert.Equivalent(written.Options, read.Options, strict: true);
        Assert.Equivalent(written.Report, read.Report, strict: true);
        Assert.Equal(written.Model!.Serialize(), read.Model!.Serialize());
        Assert.Equal(written.Model.Serialize(), summary.Model!.Serialize());
        Assert.Equal((4, 40), (summary.TrialCount, summary.Seconds));
    }

    // Made from SampleProfiles.Trained. It must never be made again: every later release has to read these very bytes.
    [Fact]
    public void AFileOfVersion1IsReadWhole()
    {
        var profile = ProfileFile.Read(
            Path.Combine(Prerequisite.RepositoryRoot, "tests/EdgeEmo.Storage.Tests/Profiles/version-1.profile")
        );

        Assert.Equal(
            [
                ("calm", new Rating(7, 2.5), 1),
                ("stressed", null, 1),
                ("calm", new Rating(7, 2.5), 2),
                ("stressed", null, 2),
            ],
            profile.Trials.Select(trial => (trial.Label, trial.Rating, trial.Round))
        );
        Assert.Equal(
            SampleProfiles.Trained.Trials.SelectMany(trial => trial.Eeg.Microvolts),
            profile.Trials.SelectMany(trial => trial.Eeg.Microvolts),
            (made, read) => made.Equals(read) || Math.Abs(made - read) < 0.01
        );
        Assert.Equivalent(
            new MethodOptions { Bands = ["alpha", "beta"], Neighbours = 5 },
            profile.Options,
            strict: true
        );
        Assert.Equal("Kept as a sample.", profile.Report!.Advice);
        Assert.Equal(
            ("tangent-knn", "O1 O2", "calm stressed"),
            (profile.Model!.Method, $"{profile.Model.Montage}", string.Join(' ', profile.Model.Labels))
        );
    }

    [Fact]
    public void EveryChangedByteAndEveryCutIsNoticed()
    {
        var good = SampleProfiles.Bytes(SampleProfiles.Tagged("calm"));
        for (var at = 0; at < good.Length; at++)
        {
            byte[] changed = [.. good];
            changed[at] ^= (byte)(1 << (at % 8));
            Assert.Throws<InvalidDataException>(() => ProfileCodec.Read(new MemoryStream(changed)));
            Assert.Throws<InvalidDataException>(() => ProfileCodec.ReadSummary(new MemoryStream(good[..at])));
        }
    }

    [Fact]
    public void MutationsUnderAValidChecksumNeitherCrashNorAllocateMuch()
    {
        var good = SampleProfiles.Bytes(SampleProfiles.Trained);
        var frontBytes =
            good.Length
            - SampleProfiles.Trained.Trials.Sum(trial => trial.Eeg.Microvolts.Length * sizeof(float))
            - ProfileEnvelope.TrailerBytes;
        byte[][] pieces =
        [
            [0xFF, 0xFF, 0xFF, 0x7F],
            [0, 0, 0, 0],
            [.. "null"u8],
            [.. "9999"u8],
            [.. "-1"u8],
            [.. "[["u8],
            [0xFF],
        ];
        var random = new Random(3);
        var refused = 0;
        for (var attempt = 0; attempt < 300; attempt++)
        {
            byte[] file = [.. good];
            var piece = random.Next(2) == 0 ? pieces[random.Next(pieces.Length)] : [(byte)random.Next(256)];
            piece.CopyTo(file, random.Next(ProfileEnvelope.HeaderBytes, frontBytes));
            var before = GC.GetAllocatedBytesForCurrentThread();

            var failure = Record.Exception(() => ProfileCodec.Read(new MemoryStream(Resealed(file))));

            Assert.True(failure is null or InvalidDataException, $"attempt {attempt}: {failure}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 16 << 20);
            refused += failure is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, 299);
    }

    [Fact]
    public void AModelThatCannotBeReadIsTrainedAgainFromTheTrials()
    {
        var file = SampleProfiles.Bytes(SampleProfiles.Trained);
        var model = SampleProfiles.Trained.Model!.Serialize();
        file.AsSpan(file.AsSpan().IndexOf(model), model.Length).Fill(0xFF);
        File.WriteAllBytes(FilePath, Resealed(file));

        Assert.Equal(model, ProfileFile.Read(FilePath).Model!.Serialize());
        Assert.Equal(model, ProfileFile.ReadSummary(FilePath).Model!.Serialize());
    }

    [Fact]
    public void AFileFromANewerReleaseIsNamedAndNotOverwritten()
    {
        byte[] newer = [.. ProfileEnvelope.Header(2), .. "any layout at all"u8];
        File.WriteAllBytes(FilePath, newer);

        Assert.Contains("newer release", Assert.Throws<InputException>(() => ProfileFile.Read(FilePath)).Message);
        Assert.Contains(
            "not overwritten",
            Assert.Throws<InputException>(() => ProfileFile.Write(FilePath, SampleProfiles.Tagged("calm"))).Message
        );
        Assert.Equal(newer, File.ReadAllBytes(FilePath));
    }

    [Theory]
    [InlineData(null, "There is no profile file")]
    [InlineData("", "does not begin like a profile")]
    [InlineData("file,label\nS01.edf,calm\nS02.edf,sad\n", "does not begin like a profile")]
    public void AFileThatIsNoProfileIsRefused(string? text, string cause)
    {
        var path = text is null ? FilePath : _folder.Write("a.profile", text);
        Assert.Contains(cause, Assert.Throws<InputException>(() => ProfileFile.ReadSummary(path)).Message);
    }

    [Theory]
    [InlineData(16, 450, null)]
    [InlineData(16, 451, "at most 7200 s")]
    [InlineData(17, 1, "at most 16")]
    public void TheLimitsHold(int labels, int seconds, string? cause)
    {
        var clip = new EegClip(new Montage(["O1", "O2"]), new float[seconds * EegWindow.RateHz * 2]);
        var profile = new Profile(
            [.. Enumerable.Range(0, labels).Select(label => new Trial(clip, $"l{label}"))],
            new MethodOptions(),
            null,
            null
        );
        if (cause is null)
        {
            ProfileFile.Write(FilePath, profile);
            Assert.Equal(Limits.ProfileSeconds, ProfileFile.ReadSummary(FilePath).Seconds);
        }
        else
        {
            Assert.Contains(cause, Assert.Throws<InputException>(() => ProfileFile.Write(FilePath, profile)).Message);
            Assert.Empty(Directory.GetFiles(_folder.Path));
        }
    }

    [Fact]
    public void AReportShowsEveryKey()
    {
        var json = new MemoryStream();
        using (var writer = new Utf8JsonWriter(json))
        {
            ReportJson.Write(
                writer,
                new CalibrationReport(
                    "m",
                    ["a", "b"],
                    2 / 3.0,
                    0.5,
                    null,
                    Trust.Unverified,
                    [
                        [2, 1],
                        [1, 2],
                    ],
                    "More rounds."
                )
            );
        }

        Assert.Equal(
            """{"method":"m","labels":["a","b"],"balanced_accuracy":0.6667,"chance":0.5,"p_value":null,"""
                + "\"trust\":\"unverified\",\"confusion\":[[2,1],[1,2]],\"advice\":\"More rounds.\","
                + "\"held_out\":null,\"carried_by\":null}",
            System.Text.Encoding.UTF8.GetString(json.ToArray())
        );
    }

    private static byte[] Resealed(byte[] file) =>
        [.. file[..^ProfileEnvelope.TrailerBytes], .. XxHash64.Hash(file[..^ProfileEnvelope.TrailerBytes])];
}
