using EdgeEmo.Core;

namespace EdgeEmo.Daemon.Messaging;

internal static class TopicName
{
    private const int MaxLength = 512;

    /// <summary>A broker drops the whole connection over one message to a topic that it forbids.</summary>
    public static string Check(string topic) =>
        topic is { Length: > 0 and <= MaxLength } and not ['$', ..] && !topic.Any(IsForbidden)
            ? topic
            : throw new InputException(
                $"{Names.Quote(topic)} is not a topic to publish to: use 1 to {MaxLength} characters, without +, #, control characters or a leading $."
            );

    private static bool IsForbidden(char letter) =>
        letter is '+' or '#' or (>= '\uFDD0' and <= '\uFDEF') or >= '\uFFFE' || char.IsControl(letter);
}
