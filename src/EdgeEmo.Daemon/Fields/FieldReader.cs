using System.Text.Json;
using EdgeEmo.Core;

namespace EdgeEmo.Daemon.Fields;

/// <summary>
/// Named values that a user wrote, in a table of the configuration or in a request. Each getter gives null for an
/// absent key, and refuses a wrong value in the words that suit the place where it was written.
/// </summary>
internal abstract class FieldReader
{
    protected const string ExpectedText = "text";
    protected const string ExpectedTexts = "a list of text";
    protected const string ExpectedFlag = "true or false";

    /// <summary>Whether <c>"a"</c> may stand for <c>["a"]</c>.</summary>
    protected abstract bool TakesOneValueAsList { get; }

    public bool Has(string key) => ContentOf(key) is not null;

    public bool IsText(string key) => ContentOf(key) is string;

    public virtual string? Text(string key) =>
        ContentOf(key) switch
        {
            null => null,
            string text => text,
            var other => throw Refusal(key, other, ExpectedText),
        };

    /// <summary>Text through a parser that throws <see cref="InputException"/>.</summary>
    public T? Parsed<T>(string key, Func<string, T> parse) =>
        Text(key) is { } text ? Checked(key, () => parse(text)) : default;

    /// <summary>Text that may become part of a topic or a path.</summary>
    public string? Name(string key) => Parsed(key, text => Names.Check(text, $"The {key}"));

    public bool? Flag(string key) =>
        ContentOf(key) switch
        {
            null => null,
            bool flag => flag,
            var other => throw Refusal(key, other, ExpectedFlag),
        };

    public double? Number(string key, double min, double max) =>
        ContentOf(key) is { } content ? AsNumber(key, content, min, max, isWhole: false) : null;

    /// <summary>For a field that may also be text, so that a refusal must name both kinds.</summary>
    public double? Number(string key, string expected) =>
        ContentOf(key) switch
        {
            null => null,
            double number => number,
            var other => throw Refusal(key, other, expected),
        };

    public int? Integer(string key, int min, int max) =>
        ContentOf(key) is { } content ? (int)AsNumber(key, content, min, max, isWhole: true) : null;

    /// <summary>Each text is trimmed.</summary>
    public IReadOnlyList<string>? Texts(string key) =>
        ItemsOf(key, ExpectedTexts)
            ?.Select(item => item is string text ? text.Trim() : throw Refusal(key, item, ExpectedTexts))
            .ToList();

    /// <summary>A list of text through a parser that throws <see cref="InputException"/>.</summary>
    public T? ParsedTexts<T>(string key, Func<IReadOnlyList<string>, T> parse) =>
        Texts(key) is { } texts ? Checked(key, () => parse(texts)) : default;

    public IReadOnlyList<double>? Numbers(string key, double min, double max) =>
        ItemsOf(key, "a list of numbers")?.Select(item => AsNumber(key, item, min, max, isWhole: false)).ToList();

    /// <summary>A request's object whose keys are not known in advance.</summary>
    public JsonElement? JsonObject(string key) =>
        ContentOf(key) switch
        {
            null => null,
            JsonElement { ValueKind: JsonValueKind.Object } content => content,
            var other => throw Refusal(key, other, "an object"),
        };

    /// <summary>
    /// Runs a check of the key's value. Its refusal gains the key's place, where there is one to name.
    /// </summary>
    public abstract T Checked<T>(string key, Func<T> check);

    /// <summary>A string, a double, a bool, a list of objects, or anything else for a value of another kind.</summary>
    protected abstract object? ContentOf(string key);

    /// <param name="found">The key's content, or the item of it that is wrong.</param>
    /// <param name="expected">Ends the sentence "it must be".</param>
    protected abstract InputException Refusal(string key, object found, string expected);

    private List<object>? ItemsOf(string key, string expected) =>
        ContentOf(key) switch
        {
            null => null,
            List<object> items => items,
            var single when TakesOneValueAsList => [single],
            var other => throw Refusal(key, other, expected),
        };

    private double AsNumber(string key, object content, double min, double max, bool isWhole)
    {
        if (content is double number && number >= min && number <= max && (!isWhole || double.IsInteger(number)))
        {
            return number;
        }

        var kind = isWhole ? "a whole number" : "a number";
        throw Refusal(key, content, $"{kind} from {min} to {max}");
    }
}
