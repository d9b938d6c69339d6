using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Storage.Trials;

/// <summary>One row of a trial table. It has a label, a rating or both.</summary>
/// <param name="Line">The row's line in the table, from 1.</param>
/// <param name="File">The full path of a recording that exists.</param>
public sealed record TrialRow(long Line, string File, string? Label, Rating? Rating)
{
    /// <summary>The table's path, for messages.</summary>
    public required string Table { get; init; }

    public string? Subject { get; init; }

    /// <summary>The sitting.</summary>
    public string? Session { get; init; }

    public string? Round { get; init; }

    public double StartSeconds { get; init; }

    /// <summary>Null for the recording's end.</summary>
    public double? EndSeconds { get; init; }

    /// <summary>
    /// Every cell by its heading, which is found in any letter case. Cells that differ only in case are spelt alike.
    /// </summary>
    public required IReadOnlyDictionary<string, string> Columns { get; init; }

    /// <summary>In this row's own letter case, where <see cref="Subject"/> has that of its first row.</summary>
    public string? WrittenSubject { get; init; }

    /// <summary>An error that names this row.</summary>
    public InputException Fault(string cause, Exception? inner = null) => Fault(Table, Line, cause, inner);

    /// <summary>Reads this row's recording, and names the row if that fails.</summary>
    internal T Blaming<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException fault)
        {
            throw Fault(fault.Message, fault);
        }
    }

    internal static InputException Fault(string table, long line, string cause, Exception? inner = null) =>
        new($"{table}, row {line}: {cause}", inner);
}
