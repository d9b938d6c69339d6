using EdgeEmo.Core;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Tests.Text;

public sealed class DelimitedReaderTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("file,value\na,1.5\nb,-2\n")]
    [InlineData("file;value\r\na;1,5\r\nb;-2")]
    [InlineData("file\tvalue\ra\t1,5\rb\t\u22122\r")]
    [InlineData("  file   value\n a 1.5 \n b   -2\n")]
    [InlineData("\"file\", \"value\",\n\"a\", \"1,5\",\n\"b\", \"-2\",\n")]
    [InlineData("sep=|\nfile|value\na|1.5\nb|-2\n")]
    [InlineData("My 5\" study, day 1, room 2\n\nfile;value\n;\na;1,5\n \nb;-2\n;;\n")]
    public void EveryDialectGivesTheSameTable(string text)
    {
        using var table = DelimitedReader.OpenAtHeader(_folder.Write("t.csv", text), cells =>
            cells is ["file", "value"]
        )!;
        var rows = new List<(string, double)>();
        while (table.Read())
        {
            Assert.True(table.TryNumber(1, out var value));
            rows.Add((table.Text(0), value));
        }

        Assert.Equal([("a", 1.5), ("b", -2)], rows);
    }

    [Fact]
    public void LinesAreNumberedAsInAnEditor()
    {
        using var table = DelimitedReader.Open(
            _folder.Write("t.csv", "sep=,\na,b\n\n\"two\r\nlines\",c\n5\" disc,d\n7\" disc,e")
        );
        var rows = new List<(long, string, bool)>();
        while (table.Read())
        {
            rows.Add((table.Line, table.Text(0), table.LacksLineEnd));
        }

        Assert.Equal([(2, "a", false), (4, "two\nlines", false), (6, "5\" disc", false), (7, "7\" disc", true)], rows);
    }

    [Fact]
    public void AQuoteThatIsNeverClosedNamesItsLine()
    {
        var path = _folder.Write("t.csv", "a,b\n1,\"open\n2,3\n");

        Assert.Contains("line 2", Assert.Throws<InputException>(() => DelimitedReader.Open(path)).Message);
    }

    [Theory]
    [InlineData("4,200", "0.5", 4200.0)]
    [InlineData("4,200", "0,5", 4.2)]
    [InlineData("4.200", "0,5", 4200.0)]
    [InlineData("4.200", "1", 4.2)]
    [InlineData("4,200", "1", null)]
    [InlineData("4.200,25", "1", 4200.25)]
    [InlineData("1,234,200.25", "1", 1234200.25)]
    [InlineData("4\u00A0200,25", "1", 4200.25)]
    [InlineData("4,2E+03", "1", 4200.0)]
    [InlineData("4.247.000.000", "1", null)]
    [InlineData("－１３．５", "1", -13.5)]
    [InlineData("4 2", "1", null)]
    [InlineData("NaN", "1", null)]
    [InlineData("1e999", "1", null)]
    public void TheRestOfTheTableSettlesWhatAMarkMeans(string cell, string neighbour, double? expected)
    {
        using var table = DelimitedReader.Open(_folder.Write("t.csv", $"\"{cell}\",\"{neighbour}\"\n"));

        Assert.True(table.Read());
        Assert.Equal(expected, table.TryNumber(0, out var value) ? value : null);
    }

    [Fact]
    public void WrittenTextIsNoFormulaAndReadsBackUnchanged()
    {
        var random = new Random(1);
        var texts = Enumerable
            .Range(0, 2000)
            .Select(_ => random.GetString("=+-@'\",;\t\n aé", random.Next(6)).Trim())
            .ToList();
        using var table = DelimitedReader.Open(
            _folder.Write("t.csv", string.Concat(texts.Select(text => $"x,{CsvCell.Escape(text)},y\n")))
        );

        foreach (var text in texts)
        {
            Assert.DoesNotMatch("^\"?[=+@-]", CsvCell.Escape(text));
            Assert.True(table.Read());
            Assert.Equal(["x", text, "y"], table.Cells());
        }
    }
}
