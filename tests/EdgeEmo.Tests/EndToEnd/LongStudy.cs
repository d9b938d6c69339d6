using System.Runtime.InteropServices;
using System.Text;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Tests.EndToEnd;

/// <summary>A recording of any size, with a table of half-minute trials of four labels in three rounds.</summary>
internal static class LongStudy
{
    public const string Cap64 =
        "Fp1 Fpz Fp2 AF7 AF3 AFz AF4 AF8 F7 F5 F3 F1 Fz F2 F4 F6 F8 FT7 FC5 FC3 FC1 FCz FC2 FC4 FC6 FT8 "
        + "T7 C5 C3 C1 Cz C2 C4 C6 T8 TP7 CP5 CP3 CP1 CPz CP2 CP4 CP6 TP8 "
        + "P9 P7 P5 P3 P1 Pz P2 P4 P6 P8 P10 PO7 PO3 POz PO4 PO8 O1 Oz O2 Iz";

    public const string RecordingName = "long.edf";

    private const int TrialSeconds = 30;

    /// <summary>Gives the table's path.</summary>
    public static string Write(TempFolder folder, string electrodes, int minutes)
    {
        WriteNoise(folder.File(RecordingName), electrodes.Split(' '), minutes * 60);
        var rows = Enumerable
            .Range(0, minutes * 60 / TrialSeconds)
            .Select(i => $"{RecordingName},{"abcd"[i % 4]},{i / 4 % 3},{i * TrialSeconds},{(i + 1) * TrialSeconds}\n");
        return folder.Write("trials.csv", "file,label,round,start_s,end_s\n" + string.Concat(rows));
    }

    private static void WriteNoise(string path, string[] names, int seconds)
    {
        string Each(object value, int width) => string.Concat(names.Select(_ => $"{value}".PadRight(width)));
        var header =
            $"{0, -168}01.01.2000.00.00{256 * (names.Length + 1), -52}{seconds, -8}{1, -8}{names.Length, -4}"
            + string.Concat(names.Select(name => name.PadRight(16)))
            + $"{Each("", 80)}{Each("uV", 8)}{Each(-3276.8, 8)}{Each(3276.7, 8)}{Each(-32768, 8)}{Each(32767, 8)}"
            + $"{Each("", 80)}{Each(EegWindow.RateHz, 8)}{Each("", 32)}";
        using var file = File.Create(path);
        file.Write(Encoding.ASCII.GetBytes(header));

        var random = new Random(1);
        var record = new short[names.Length * EegWindow.RateHz];
        var levels = new double[names.Length];
        for (var second = 0; second < seconds; second++)
        {
            for (var i = 0; i < record.Length; i++)
            {
                ref var level = ref levels[i / EegWindow.RateHz];
                level = (0.9 * level) + (140 * (random.NextDouble() - 0.5));
                record[i] = (short)level;
            }

            file.Write(MemoryMarshal.AsBytes(record.AsSpan()));
        }
    }
}
