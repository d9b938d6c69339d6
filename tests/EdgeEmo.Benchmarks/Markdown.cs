namespace EdgeEmo.Benchmarks;

/// <summary>Results are printed as tables, ready for the manual.</summary>
internal static class Markdown
{
    public static void Headings(params string[] headings)
    {
        Row(headings);
        Row([.. headings.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
