using EdgeEmo.Core;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Storage.Tests.Trials;

public sealed class TrialLoaderTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private int _opened;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void TrialsComeInRowOrderWithTheFirstFilesChannelOrder()
    {
        var trials = Load("O1 O2,a,,20,25\nO2 O1,b,,1.5,4.5\nO1 O2,c,,28,");

        Assert.Equal([("a", 5), ("b", 3), ("c", 2)], trials.Select(trial => (trial.Label, trial.Eeg.Seconds)));
        Assert.Equal(
            [
                [2560, -2560],
                [192, -192],
                [3584, -3584],
            ],
            trials.Select(trial => trial.Eeg.Microvolts[..2])
        );
        Assert.All(trials, trial => Assert.Equal("O1 O2", trial.Eeg.Montage.ToString()));
        Assert.Equal(2, _opened);
    }

    [Fact]
    public void RoundsMayBeAnyText()
    {
        string[] rounds = ["Morning", "2", "evening", "MORNING", "2.0", ""];
        Assert.Equal(
            [3, 2, 4, 3, 2, null],
            Load(string.Join('\n', rounds.Select(round => $"O1 O2,a,{round},0,1"))).Select(trial => trial.Round)
        );
    }

    [Theory]
    [InlineData(
        "O1 O2,a,,0,30\nO1 O2,b,,20,31",
        "row 3: the trial from 20 to 31 s runs past the end of O1 O2, which lasts 30 s"
    )]
    [InlineData("O1 O2,a,,30,", "row 2: the trial from 30 s runs past the end")]
    [InlineData("O1 O2,a,,0,999999999", "row 2: the trial from 0 to 999999999 s runs past the end")]
    [InlineData(
        "O1 O2,a,,0,9\nO1 O2 Cz,b,,0,9",
        "row 3: the montages are mixed: O1 O2 Cz has the electrodes O1 O2 Cz, but O1 O2 in row 2"
    )]
    [InlineData("O1,a,,0,9", "row 2: O1 has 1 named electrodes")]
    [InlineData("O1 O2,a,,0,9\nO1 Q9,b,,0,9", "row 3: 'Q9' is not a 10-10 electrode")]
    public void ARefusalNamesTheRowAndTheCause(string rows, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Load(rows)).Message);

    [Theory]
    [InlineData("O1 O2,a,,0,10.5\nO2 O1,b,,1.3,31.3", 40, 1)]
    [InlineData("O1 O2,a,,,\nO1 O2,b,,28.5,\nO2 O1,b,,0,5", 36, 2)]
    [InlineData("O1 O2,a,,20,90000", 10, 2)]
    public void TheSizeIsKnownBeforeLoadingAndAFileIsReadOnlyWhereItMustBe(string rows, long seconds, int opened) =>
        Assert.Equal((seconds, opened), (TrialSize.OfProfile(Table(rows), Open).Seconds, _opened));

    [Theory]
    [InlineData(",", "", "The trials last 7230 s")]
    [InlineData("0,30", "", "The trials last 7230 s")]
    [InlineData(",", "O2 O1,b,,,", "The trials last at least 7230 s")]
    public void TrialsThatAreTooLongForAProfileAreRefusedBeforeLoading(string span, string more, string message)
    {
        string Rows(int count) => string.Join('\n', Enumerable.Repeat($"O1 O2,a,,{span}", count));

        Assert.Equal(Limits.ProfileSeconds, TrialSize.OfProfile(Table(Rows(240)), Open).Seconds);
        var tooLong = Table($"{Rows(241)}\n{more}".Trim());
        Assert.Contains(message, Assert.Throws<InputException>(() => TrialSize.OfProfile(tooLong, Open)).Message);
    }

    private IReadOnlyList<Trial> Load(string rows) => TrialLoader.Load(Table(rows), Open);

    private IReadOnlyList<TrialRow> Table(string rows)
    {
        foreach (var row in rows.Split('\n'))
        {
            _folder.Write(row.Split(',')[0], "");
        }

        return TrialTable.Read(_folder.Write("trials.csv", $"file,label,round,start_s,end_s\n{rows}"));
    }

    // A file's name lists its electrodes.
    private Ramp Open(string path)
    {
        _opened++;
        return new Ramp(new Montage(Path.GetFileName(path).Split(' ')));
    }

    /// <summary>30 s in which O1 counts the samples up, and every other channel counts them down.</summary>
    private sealed class Ramp(Montage montage) : IRecording
    {
        private int _sample;

        public string Layout => "ramp";

        public StreamFormat Format { get; } = new(montage, EegWindow.RateHz);

        public IReadOnlyList<Marker> Markers => [];

        public IReadOnlyList<string> Warnings => [];

        public RecordingBlock Read(Span<float> microvolts)
        {
            var samples = Math.Min(microvolts.Length / montage.Count, (30 * EegWindow.RateHz) - _sample);
            for (var i = 0; i < samples * montage.Count; i++)
            {
                microvolts[i] = (_sample + (i / montage.Count)) * (montage.Names[i % montage.Count] == "O1" ? 1 : -1);
            }

            _sample += samples;
            return new RecordingBlock(samples);
        }

        public void Dispose() { }
    }
}
