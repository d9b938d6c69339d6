using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Emotiv;

namespace EdgeEmo.Devices.Tests.Emotiv;

public class RealCaptureTests
{
    private const string PlusSerial = "UD20160103001874";

    [Theory]
    [InlineData("epoc-poweron", "SN201211154288GM", "EPOC", 128, 66, 0)]
    [InlineData("epoc-worn.plain", null, "EPOC", 128, 93, 0)]
    [InlineData("epocplus-14bit-oneframe.plain", null, "EPOC", 128, null, 0)]
    [InlineData("epocplus-16bit-a", PlusSerial, "EPOC+", 256, 92, 1)]
    [InlineData("epocplus-16bit-b", PlusSerial, "EPOC+", 256, 88, 0)]
    [InlineData("epocplus-16bit-c", PlusSerial, "EPOC+", 256, 88, 0)]
    [InlineData("epocx-128hz-motion", "UD20221202006756", "EPOC X", 128, 97, 0)]
    [InlineData("epocx-fw740-poweron", null, "EPOC X", 256, null, 0)]
    public void DecodesToItsExpectedValues(
        string name,
        string? serial,
        string model,
        int rateHz,
        int? battery,
        int staleSamples
    )
    {
        var sink = Play(
            name,
            new DongleOptions
            {
                Serial = serial,
                FeatureReport = name.Contains("fw740") ? Convert.FromHexString(Headset.FeatureHex) : null,
            }
        );

        var format = Assert.Single(sink.Formats);
        Assert.Equal(
            (Connection.Streaming, model, rateHz, battery),
            (sink.Last.Connection, sink.Last.Model, (int)format.RateHz, sink.Last.BatteryPercent)
        );
        Assert.False(sink.Last.IsExperimental);
        Assert.Empty(sink.Gaps);

        var rows = Expected(name);
        var eeg = rows.Where(row => row["kind"] == "eeg").Skip(staleSamples).ToList();
        Assert.Equal(eeg.Count, sink.Samples.Count);
        Assert.Equal(eeg.Count, sink.Last.ReceivedSamples);
        foreach (var (row, sample) in eeg.Zip(sink.Samples))
        {
            Assert.Equal(
                format.Montage.Names.Select(electrode =>
                    (float)(int.Parse(row[electrode]) / format.CountsPerMicrovolt!.Value)
                ),
                sample
            );
            Assert.Equal(double.Parse(row["O1_uV"]), sample[format.Montage.IndexOf("O1")], tolerance: 0.002);
        }

        var contacts = eeg.Where(row => row["cq_electrode"] != "")
            .Select(row => (format.Montage.IndexOf(row["cq_electrode"]), int.Parse(row["cq_raw"])));
        Assert.Equal(contacts, sink.Contacts);
        Assert.Equal(
            eeg.LastOrDefault(row => row["battery_raw"] != "")?["battery_raw"] ?? "",
            $"{sink.Last.BatteryRaw}"
        );

        // The first motion frame of a run has none before it to vouch for it.
        var motion = rows[0].ContainsKey("gyro_x")
            ? eeg.Select(row => $"{row["gyro_x"]} {row["gyro_y"]}")
            : rows.Where(row => row["kind"] == "motion")
                .Skip(name.EndsWith("-c", StringComparison.Ordinal) ? 2 : 1)
                .Select(row => string.Join(' ', Enumerable.Range(0, 9).Select(i => row[$"m{i}"])));
        Assert.Equal(motion, sink.Motions.Select(readings => string.Join(' ', readings)));
        Assert.All(sink.Motions, readings => Assert.Equal(format.MotionChannels.Count, readings.Length));
    }

    [Theory]
    [InlineData("epoc-worn.plain", ContactGrade.Good)]
    [InlineData("epoc-poweron", ContactGrade.None)]
    public void ContactTellsAWornHeadsetFromAnUnwornOne(string name, ContactGrade expected)
    {
        var contact = Play(name, new DongleOptions { Serial = "SN201211154288GM" }).Last.Contact;
        Assert.All(contact[..14].ToArray(), grade => Assert.Equal(expected, grade));
    }

    [Theory]
    [InlineData("epocplus-16bit-b", "EPOC+ or EPOC X", 256, 1901)]
    [InlineData("epocx-128hz-motion", "EPOC+ or EPOC X", 128, 92)]
    [InlineData("epoc-poweron", "EPOC", 128, 200)]
    public void ADecryptedCopyNeedsNoKey(string name, string model, int rateHz, int samples)
    {
        using var folder = new TempFolder();
        var sink = new KeepingSink();
        new CaptureSource(
            folder.Write("copy.hex", string.Join('\n', Expected(name).Select(row => row["plain_hex"]))),
            new DongleOptions()
        ).Run(sink, default);
        Assert.Equal((model, rateHz, samples), (sink.Last.Model, (int)sink.Formats[0].RateHz, sink.Samples.Count));
    }

    private static KeepingSink Play(string name, DongleOptions options)
    {
        var sink = new KeepingSink();
        new CaptureSource(Prerequisite.Data($"data/captures/{name}.hex"), options).Run(sink, default);
        return sink;
    }

    private static List<Dictionary<string, string>> Expected(string name)
    {
        var lines = File.ReadAllLines(Prerequisite.Data($"data/captures/{name.Replace(".plain", "")}.expected.csv"));
        return [.. lines.Skip(1).Select(line => lines[0].Split(',').Zip(line.Split(',')).ToDictionary())];
    }
}
