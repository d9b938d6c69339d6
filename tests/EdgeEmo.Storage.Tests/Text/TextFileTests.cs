using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Tests.Text;

public sealed class TextFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(65001, true)]
    [InlineData(65001, false)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    public void UnicodeIsReadWithOrWithoutAMark(int codePage, bool hasMark)
    {
        var bytes = Encoding
            .GetEncoding(codePage)
            .GetBytes($"{(hasMark ? "\uFEFF" : "")}label = \"détendu 平静\"\r\nb\rc\n\nd");

        Assert.Equal("label = \"détendu 平静\"\nb\nc\n\nd\n", TextFile.ReadAll(Save(bytes), 1000, Assert.Fail));
    }

    [Theory]
    [InlineData(1252, "détendu, fröhlich, Größe, 5 µV")]
    [InlineData(1250, "wesoły, zły, zmęczony")]
    [InlineData(1251, "радость, покой")]
    [InlineData(932, "うれしい, 悲しい")]
    [InlineData(932, "安静,緊張")]
    [InlineData(932, "被験者A,楽,怒,表")]
    [InlineData(1252, "it’s Zoë’s “calm” – 5 µV")]
    [InlineData(1250, "śpiący, żal")]
    [InlineData(1251, "Спокій, „радість“")]
    public void ACodePageIsGuessedAndTheGuessIsReported(int codePage, string text)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage)!;
        var warnings = new List<string>();

        Assert.Equal(
            $"label\n{text}\n",
            TextFile.ReadAll(Save(encoding.GetBytes($"label\n{text}\n")), 1000, warnings.Add)
        );
        Assert.Contains(encoding.WebName, Assert.Single(warnings));
    }

    [Fact]
    public void AnAccentFarIntoAPlainFileSurvives()
    {
        var text = $"{string.Concat(Enumerable.Repeat("plain\n", 20_000))}café\n";
        var warnings = new List<string>();

        Assert.Equal(text, TextFile.ReadAll(Save(Encoding.Latin1.GetBytes(text)), 1_000_000, warnings.Add));
        Assert.Single(warnings);
    }

    [Fact]
    public void ALineMayHaveOneMebibyteAndNoMore()
    {
        var line = new string('x', Limits.TextLineBytes);

        Assert.Equal($"a\n{line}\n", TextFile.ReadAll(_folder.Write("fits", $"a\r\n{line}\r\n"), int.MaxValue));
        Assert.Contains("line 2", Refusal(_folder.Write("long", $"a\n{line}x\n"), int.MaxValue));
    }

    [Fact]
    public void WhatIsNoTextFileIsNamedForWhatItIs()
    {
        Assert.Contains("does not exist", Refusal(_folder.File("absent")));
        Assert.Contains("is a folder", Refusal(_folder.Path));
        Assert.Contains("save the sheet as CSV", Refusal(Save([0x50, 0x4B, 3, 4, 20, 1])));
        Assert.Contains("the limit is 3", Refusal(Save("four"u8.ToArray()), maxBytes: 3));
    }

    private static string Refusal(string path, int maxBytes = 1000) =>
        Assert.Throws<InputException>(() => TextFile.ReadAll(path, maxBytes)).Message;

    private string Save(byte[] bytes)
    {
        File.WriteAllBytes(_folder.File("text"), bytes);
        return _folder.File("text");
    }
}
