namespace EdgeEmo.Daemon;

internal static class Product
{
    /// <summary>No clock that is right gives an earlier year.</summary>
    public const int ReleaseYear = 2026;

    public static string Version { get; } = typeof(Product).Assembly.GetName().Version!.ToString(3);
}
