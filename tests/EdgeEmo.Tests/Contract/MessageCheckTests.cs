using Xunit.Sdk;

namespace EdgeEmo.Tests.Contract;

/// <summary>Every other test relies on this check of the schema, so it must be able to fail.</summary>
public sealed class MessageCheckTests
{
    [Theory]
    [InlineData("button", """{"press":"short","action":"mark","error":null}""", true)]
    [InlineData("button", """{"press":"triple","action":"mark","error":null}""", false)]
    [InlineData("button", """{"press":"short","action":null,"error":null}""", false)]
    [InlineData("button", """{"press":"short","action":"mark"}""", false)]
    [InlineData("response/pause", """{"status":"ok","data":{"paused":true},"transaction":[1]}""", true)]
    [InlineData("response/pause", """{"status":"ok","data":{"paused":"yes"}}""", false)]
    [InlineData("response/nonsense", """{"status":"error","error":"There is no such action."}""", true)]
    public void OnlyWhatFitsTheSchemaPasses(string subtopic, string payload, bool fits)
    {
        var message = new Heard($"edgeemo/desk/{subtopic}", payload, IsRetained: false, DateTimeOffset.UnixEpoch);
        var failure = Record.Exception(() => MessageCheck.Inspect(message));
        Assert.Equal(fits ? null : typeof(FailException), failure?.GetType());
    }
}
