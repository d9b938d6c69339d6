using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Storage.Tests.Studies;

public sealed class MarkerTextTests
{
    [Theory]
    [InlineData(" cue/calm", "mark:cue/calm")]
    [InlineData("label/calm", "mark:label/calm")]
    [InlineData("rating/valence=7/arousal=3", "mark:rating/valence=7/arousal=3")]
    [InlineData("question/3", "mark:question/3")]
    [InlineData("cue ball", "cue ball")]
    public void AUsersMarkerIsKeptButNeverPassesForTheRecordersOwn(string text, string stored) =>
        Assert.Equal(stored, StudyRecording.CheckMarker(text));
}
