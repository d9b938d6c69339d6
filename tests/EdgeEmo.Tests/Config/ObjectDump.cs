using System.Collections;
using System.Reflection;

namespace EdgeEmo.Tests.Config;

/// <summary>Every field of one of our objects as text, to compare settings that hold lists.</summary>
internal static class ObjectDump
{
    public static string Of(object? value) =>
        value switch
        {
            null => "null",
            string text => text,
            IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(Of))}]",
            _ when value is Enum
                    || value.GetType().Namespace?.StartsWith("EdgeEmo", StringComparison.Ordinal) != true => $"{value}",
            _ => $"{value.GetType().Name}({string.Join(", ", FieldsOf(value))})",
        };

    private static IEnumerable<string> FieldsOf(object value) =>
        value
            .GetType()
            .GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Select(field => $"{field.Name}={Of(field.GetValue(value))}");
}
