namespace EdgeEmo.Daemon.Config;

/// <summary>
/// The files in <c>config.toml.d</c>, which go over <c>config.toml</c> in the order of their names. <c>setup</c> and
/// the card write there, so that nobody's own file is ever rewritten.
/// </summary>
internal static class DropIns
{
    /// <summary>Such a file is for the one service that needs it. Whoever may not read it goes without.</summary>
    public const string SecretEnding = ".secret.toml";

    public static string FolderOf(string configPath) => configPath + ".d";

    public static IEnumerable<string> NamesBeside(string configPath)
    {
        var folder = new DirectoryInfo(FolderOf(configPath));
        var files = folder.Exists ? folder.EnumerateFiles("*.toml", new EnumerationOptions()) : [];
        return files.Where(file => !IsWithheld(file)).Select(file => file.Name).Order(StringComparer.Ordinal);
    }

    private static bool IsWithheld(FileInfo file)
    {
        try
        {
            file.OpenRead().Dispose();
            return false;
        }
        catch (UnauthorizedAccessException)
        {
            return file.Name.EndsWith(SecretEnding, StringComparison.Ordinal);
        }
    }
}
