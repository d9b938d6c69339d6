namespace EdgeEmo.Core.Tests;

public sealed class NamesTests
{
    [Theory]
    [InlineData("calm")]
    [InlineData("müde_2-b")]
    [InlineData("平静")]
    [InlineData("शांत")]
    public void NamesInAnyScriptAreAccepted(string name) => Assert.Equal(name, Names.Check($" {name} ", "The label"));

    [Theory]
    [InlineData("")]
    [InlineData("../up")]
    [InlineData("a/#")]
    [InlineData("two words")]
    [InlineData("=1+1")]
    public void NamesThatWouldEscapeATopicOrPathAreRefused(string name) =>
        Assert.Throws<InputException>(() => Names.Check(name, "The label"));

    [Theory]
    [InlineData("Unknown")]
    [InlineData("null")]
    [InlineData("NA")]
    public void AWordThatMeansNoValueIsNoLabel(string word) =>
        Assert.Throws<InputException>(() => Names.CheckLabel(word));

    [Theory]
    [InlineData("De\u0301tendu", "d\u00E9tendu")]
    [InlineData("me\u0302\u0323t", "m\u1EC7t")]
    [InlineData("споко\u0438\u0306но", "споко\u0439но")]
    [InlineData("\u1111\u1167\u11BC\u110B\u1169\u11AB", "\uD3C9\uC628")]
    [InlineData("おた\u3099やか", "お\u3060やか")]
    [InlineData("J\u030C", "\u01F0")]
    [InlineData("Ｃａｌｍ＿２\u3000", "calm_2")]
    [InlineData("ﾘﾗｯｸｽｦｧｰｱｶﾞﾊﾟﾜﾝ", "リラックスヲァーア\u30AC\u30D1ワン")]
    [InlineData("\u200Ecalm\u200B", "calm")]
    public void ALabelHasOneSpelling(string written, string label) =>
        Assert.Equal((label, label), (Names.CheckLabel(written), Names.CheckLabel(label)));

    [Fact]
    public void ANameForOtherProgramsKeepsItsSpelling() =>
        Assert.Equal("Zoe\u0301", Names.CheckAsWritten("Zoe\u0301", "The device"));

    [Fact]
    public void LengthCountsLettersNotCodeUnits()
    {
        var longest = string.Concat(Enumerable.Repeat("𠮷", Limits.NameLength));
        Assert.Equal(longest, Names.Check(longest, "The label"));
        Assert.Throws<InputException>(() => Names.Check(longest + "a", "The label"));
    }

    [Fact]
    public void NearestFindsTheIntendedName() =>
        Assert.Equal("password", Names.Nearest("Pasword", ["port", "password", "password_file"]));

    [Theory]
    [InlineData("delte", "delete")]
    [InlineData("Ues", "use")]
    [InlineData("roll", "rollback")]
    [InlineData("rename", null)]
    [InlineData("select", null)]
    [InlineData("undelete", null)]
    [InlineData("reset", null)]
    [InlineData("create", null)]
    [InlineData("", null)]
    public void OnlyASlipOfTheKeysGetsASuggestion(string typed, string? intended) =>
        Assert.Equal(intended, Names.Intended(typed, ["use", "delete", "rollback"]));

    [Fact]
    public void QuotedTextStaysOnOneShortLine() =>
        Assert.Equal($"'a?{new string('b', 78)}...'", Names.Quote("a\n" + new string('b', 500)));
}
