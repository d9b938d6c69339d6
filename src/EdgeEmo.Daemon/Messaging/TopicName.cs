using EdgeEmo.Core;

namespace EdgeEmo.Daemon.Messaging;

internal static class TopicName
{
    private const int MaxLength = 512;

    /// <summary>A broker drops the whole connection over one message to a topic that it forbids.</summary>
    public static string Check(string topic)
    {
        if (!IsValid(topic))
        {
            throw new InputException(
                $"{Names.Quote(topic)} is not a topic to publish to: use 1 to {MaxLength} characters, "
                    + "without +, #, control characters or a leading $."
            );
        }

        return topic;
    }

    public static bool IsValid(string topic) =>
        topic.Length is > 0 and <= MaxLength && !topic.StartsWith('$') && !topic.Any(IsForbidden);

    private static bool IsForbidden(char letter)
    {
        var isNonCharacter = letter is (>= '\uFDD0' and <= '\uFDEF') or >= '\uFFFE';
        return letter is '+' or '#' || isNonCharacter || char.IsControl(letter);
    }
}
