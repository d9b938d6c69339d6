using System.Reflection;
using System.Xml.Linq;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Tests.Contract;

/// <summary>The daemon's documentation comments, so that each meaning is written once, beside its code.</summary>
internal static class Comments
{
    private static readonly Dictionary<string, XElement> Members = XDocument
        .Load(Path.ChangeExtension(typeof(Topics).Assembly.Location, ".xml"))
        .Descendants("member")
        .ToDictionary(member => (string)member.Attribute("name")!);

    public static string? Of(Type type) => SummaryOf($"T:{type.FullName}");

    public static string Of(PropertyInfo property) =>
        SummaryOf($"P:{property.DeclaringType!.FullName}.{property.Name}")
        ?? throw new InvalidOperationException($"{property.DeclaringType.Name}.{property.Name} needs a comment.");

    private static string? SummaryOf(string member)
    {
        var words = Members
            .GetValueOrDefault(member)
            ?.Element("summary")
            ?.Value.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
        return words is null ? null : string.Join(' ', words);
    }
}
