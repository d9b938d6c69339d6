using EdgeEmo.Core.Engine;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Storage.Tests.Studies;

public sealed class ReplayNoteTests
{
    private const string Version1 =
        "edgeemo:1 t=812 model=0123456789abcdef calibrating=1 "
        + "half_life_s=2.5 steady_s=4 baseline_s=300 memory=AQL_ profile=Zoë";

    [Fact]
    public void Version1IsReadAndWrittenAlike()
    {
        var options = new EngineOptions
        {
            HalfLifeSeconds = 2.5,
            SteadySeconds = 4,
            BaselineSeconds = 300,
        };
        var note = new ReplayNote(812, "0123456789abcdef", IsCalibrating: true, options, [1, 2, 255], "Zoë");

        Assert.Equal(Version1, note.ToString());
        Assert.Equivalent(note, ReplayNote.Parse(Version1), strict: true);
    }

    [Fact]
    public void AHalfLifeThatIsLeftToTheMethodStaysSo() =>
        Assert.Equal(
            new EngineOptions(),
            ReplayNote.Parse(new ReplayNote(0, "threshold", false, new EngineOptions(), [1], null).ToString())?.Options
        );

    [Theory]
    [InlineData("edgeemo:1 ", "edgeemo:2 ")]
    [InlineData("0123456789abcdef", "../../etc/passwd")]
    [InlineData("t=812", "t=-1")]
    [InlineData("2.5", "NaN")]
    [InlineData("AQL_", "A!")]
    public void ALaterOrDamagedNoteIsPassedOver(string part, string changed) =>
        Assert.Null(ReplayNote.Parse(Version1.Replace(part, changed)));

    [Fact]
    public void AMutatedNoteIsReadWholeOrNotAtAll()
    {
        var random = new Random(8);
        var notes = Enumerable
            .Range(0, 3000)
            .Select(_ => random.Next(Version1.Length))
            .Select(at => ReplayNote.Parse(Version1.Remove(at, 1).Insert(at, $"{" =-e9%\0"[random.Next(7)]}")))
            .OfType<ReplayNote>()
            .ToList();

        Assert.InRange(notes.Count, 1, 2999);
        Assert.All(notes, note => Assert.Equal(note.ToString(), ReplayNote.Parse(note.ToString())?.ToString()));
    }
}
