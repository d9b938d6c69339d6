using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Storage.Tests.Trials;

public sealed class TrialTableTests : IDisposable
{
    private const string Clean =
        "file,subject,round,start_s,end_s,label,valence,arousal,group\n"
        + "eeg/a.edf,Zoë,1,0,12.5,calm,7.5,2,x\neeg/a.edf,Zoë,late,20,,müde,,,y\n";

    private readonly TempFolder _folder = new();
    private readonly List<string> _warnings = [];

    public TrialTableTests()
    {
        Directory.CreateDirectory(_folder.File("eeg"));
        _folder.Write("eeg/a.edf", "");
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Clean, 65001)]
    [InlineData("\uFEFF" + Clean, 1200)]
    [InlineData(Clean, 1252)]
    [InlineData(
        "My study\r\n\r\nFile;Subject;Round;Start (s);End (s);Label;Valence;Arousal;Group\r\n"
            + "EEG\\A.EDF;Zoë;1;0;12,5;Calm;7,5;2;x\r\n;;;;\r\n.\\eeg\\a.edf;ZOË;late;20;;MÜDE;;;y",
        65001
    )]
    [InlineData(
        "group\t label \tfile\tvalence\tarousal\tstart_s\tend_s\tround\tsubject\n"
            + "x\tcalm\t\"eeg/a.edf\"\t7.5\t2.0\tNA\t12.5\t1\tZoë\n"
            + "# later\ny\tmüde\teeg/a.edf\tn/a\tNaN\t20\t\tlate\tZoë\n",
        65001
    )]
    public void TablesAsPeopleSaveThemGiveTheSameRows(string text, int codePage)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        File.WriteAllBytes(_folder.File("trials.csv"), encoding.GetBytes(text));

        var rows = TrialTable.Read(_folder.File("trials.csv"));

        Assert.Equal(
            [("calm", new Rating(7.5, 2), "1", 0, 12.5, "x"), ("müde", null, "late", 20, null, "y")],
            rows.Select(row =>
                (row.Label, row.Rating, row.Round, row.StartSeconds, row.EndSeconds, row.Columns["GROUP"])
            )
        );
        Assert.All(rows, row => Assert.Equal((_folder.File("eeg/a.edf"), "Zoë"), (row.File, row.Subject)));
    }

    [Theory]
    [InlineData(
        "file,valence,arousal\neeg/a.edf,5,5\n\neeg/a.edf,12,5",
        "row 4: valence is '12'. Give a rating from 1 to 9"
    )]
    [InlineData("file,valence,arousal\neeg/a.edf,5,high", "row 2: arousal is 'high'")]
    [InlineData("file,valence,arousal\neeg/a.edf,5,", "row 2: there is a valence but no arousal")]
    [InlineData("file,valence,arousal\neeg/a.edf,5,5,2", "row 2: there are 4 cells under 3 headings")]
    [InlineData("file,label\neeg/a.edf,", "row 2: there is neither a label nor a rating")]
    [InlineData("file,label\neeg/a.edf,=1+1", "row 2: The label '=1+1' is not a valid name")]
    [InlineData("file,label\n,calm", "row 2: the file is missing")]
    [InlineData("file,label\neeg/b.edf,calm", "row 2: the file 'eeg/b.edf' does not exist")]
    [InlineData("file,label\neeg,calm", "row 2: the file 'eeg' is a folder")]
    [InlineData("file,label\nC:\\eeg\\a.edf,calm", "is on a Windows drive")]
    [InlineData("file,label,start_s,end_s\neeg/a.edf,calm,30,20", "row 2: end_s is 20 and start_s is 30")]
    [InlineData("file,label,start_s\neeg/a.edf,calm,-1", "row 2: start_s is '-1'")]
    [InlineData("file,label,start_s\neeg/a.edf,calm,1:30", "row 2: start_s is '1:30'")]
    [InlineData(
        "file,label,start,end\neeg/a.edf,calm,0,9\neeg/a.edf,sad,9,18",
        "row 1: the column 'start' is not read as a time"
    )]
    [InlineData(
        "Title\nfile,lable\neeg/a.edf,calm",
        "row 2: there is no 'label' column, nor 'valence' and 'arousal'; found 'file, lable'"
    )]
    [InlineData("file,valence\neeg/a.edf,5", "row 1: there is no 'arousal' column")]
    [InlineData("file,label,Label\neeg/a.edf,a,b", "row 1: the column 'label' appears twice")]
    [InlineData("eeg/a.edf,calm", "row 1: there is no 'file' column")]
    [InlineData("file,label\n", "row 1: there are no trials")]
    [InlineData("", "is empty")]
    public void ARefusalNamesTheRowAndTheCause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void ASubjectMayBeCalledNA() => Assert.Equal("NA", Read("file,label,subject\neeg/a.edf,calm,NA")[0].Subject);

    [Fact]
    public void TheSeventeenthLabelIsRefused()
    {
        var text = "file,label\n" + string.Concat(Enumerable.Range(1, 17).Select(label => $"eeg/a.edf,l{label}\n"));
        Assert.Contains(
            "row 18: the label 'l17' is one more than the limit of 16",
            Assert.Throws<InputException>(() => Read(text)).Message
        );
    }

    [Fact]
    public void ANameThatFitsTwoFilesIsRefused()
    {
        _folder.Write("eeg/A.edf", "");
        Assert.Contains(
            "exact letter case",
            Assert.Throws<InputException>(() => Read("file,label\neeg/a.EDF,calm")).Message
        );
    }

    [Fact]
    public void TrialsThatShareEegAreReadWithAWarning()
    {
        Assert.Equal(3, Read("file,label,start_s,end_s\neeg/a.edf,a,0,10\neeg/a.edf,b,10,20\neeg/a.edf,a,15,25").Count);
        Assert.Contains("row 4: the trial shares EEG with row 3", Assert.Single(_warnings));
    }

    [Fact]
    public void MutatedTablesAreReadOrRefused()
    {
        var random = new Random(5);
        var refused = 0;
        string[] pieces = ["\"", ",", ";", "\n", "\0", "\\", "/", "..", "1e999", "-", "\t", "é", new('x', 5000)];
        for (var attempt = 0; attempt < 400; attempt++)
        {
            var at = random.Next(Clean.Length - 3);
            var failure = Record.Exception(() =>
                Read(Clean.Remove(at, random.Next(3)).Insert(at, pieces[random.Next(pieces.Length)]))
            );
            Assert.True(failure is null or InputException, $"attempt {attempt}: {failure}");
            refused += failure is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, 399);
    }

    [Theory]
    [InlineData("sam40", 240)]
    [InlineData("dasps", 72)]
    [InlineData("eegmat", 18)]
    [InlineData("gameemo", 9)]
    public void RealTablesAreReadWithoutAWarning(string set, int rows)
    {
        Assert.Equal(rows, TrialTable.Read(Prerequisite.Data($"data/{set}/trials.csv"), _warnings.Add).Count);
        Assert.Empty(_warnings);
    }

    private IReadOnlyList<TrialRow> Read(string text) =>
        TrialTable.Read(_folder.Write("trials.csv", text), _warnings.Add);
}
