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

    [Fact]
    public void QuotedTextStaysOnOneShortLine() =>
        Assert.Equal($"'a?{new string('b', 78)}...'", Names.Quote("a\n" + new string('b', 500)));
}
