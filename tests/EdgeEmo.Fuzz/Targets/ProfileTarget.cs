using System.IO.Hashing;
using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Fuzz.Targets;

/// <summary>
/// A profile without its last checksum, which is added here so that changes reach what lies behind it. Where a divider
/// ends the JSON, its length is filled in too.
/// </summary>
internal sealed class ProfileTarget : IFuzzTarget
{
    private const int HeaderBytes = 24;
    private const int JsonOffset = HeaderBytes + sizeof(int);

    public IEnumerable<byte[]> Seeds()
    {
        var trials = MadeUp.Trials("O1 O2", seconds: 4, hasLabels: true);
        var empty = trials[0] with { Eeg = trials[0].Eeg with { Microvolts = [] }, Subject = "P01", Start = new(1, 2) };
        var options = new MethodOptions("wavelet-lda") { Bands = ["alpha"], Electrodes = ["O1", "O2"] };
        var (model, report) = Trainer.Train(trials, options);
        yield return SeedOf(new Profile(trials, options, model, report));
        yield return SeedOf(
            new Profile(
                [empty],
                options,
                model,
                report with
                {
                    Confusion =
                    [
                        [1, 0],
                        [0, 1],
                    ],
                }
            )
        );
        yield return SeedOf(new Profile([empty, empty], new MethodOptions(), Model: null, Report: null));

        var usual = Trainer.Train(trials, new MethodOptions());
        yield return SeedOf(new Profile(trials, new MethodOptions(), usual.Model, usual.Report));
    }

    public void Parse(byte[] input)
    {
        var (front, rest) = Inputs.Divide(input);
        byte[] body = [.. front, .. rest ?? []];
        if (rest is not null && front.Length >= JsonOffset)
        {
            BitConverter.TryWriteBytes(body.AsSpan(HeaderBytes), front.Length - JsonOffset);
        }

        var path = Inputs.Store("fuzzed.profile", [.. body, .. XxHash64.Hash(body)]);
        var summary = ProfileFile.Read(path).Summarize();
        Finding.Unless(summary.Seconds == ProfileFile.ReadSummary(path).Seconds, "The summary differs from the whole.");
        if (summary.Report is { } report)
        {
            Wire.Bytes(ReportMessage.Of(report));
        }
    }

    private static byte[] SeedOf(Profile profile)
    {
        var path = Inputs.Store("seed.profile", null);
        ProfileFile.Write(path, profile);
        var file = File.ReadAllBytes(path);
        var jsonEnd = JsonOffset + BitConverter.ToInt32(file, HeaderBytes);
        return [.. file[..jsonEnd], .. Inputs.Divider, .. file[jsonEnd..^sizeof(ulong)]];
    }
}
