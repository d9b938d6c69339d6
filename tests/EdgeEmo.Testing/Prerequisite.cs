using Xunit;

namespace EdgeEmo.Testing;

/// <summary>Outside data and programs. Where one is absent its test skips; in CI it fails.</summary>
public static class Prerequisite
{
    public static string RepositoryRoot { get; } = FindRepositoryRoot();

    /// <summary>The full path of a file or folder under <c>EDGEEMO_TEST_DATA</c>.</summary>
    /// <param name="relativePath">Such as <c>data/dasps/S01.edf</c>.</param>
    public static string Data(string relativePath)
    {
        var root = Environment.GetEnvironmentVariable("EDGEEMO_TEST_DATA") ?? "../shared";
        var path = Path.GetFullPath(Path.Combine(RepositoryRoot, root, relativePath));
        Require(
            Path.Exists(path),
            $"{relativePath} is absent: set EDGEEMO_TEST_DATA to the folder of outside test data"
        );
        return path;
    }

    /// <summary>The full path of an installed program.</summary>
    public static string Program(string name)
    {
        var folders = $"{Environment.GetEnvironmentVariable("PATH")}:/usr/sbin".Split(':');
        var path = folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Require(path is not null, $"{name} is not installed");
        return path!;
    }

    /// <summary>Debian's own interpreter, which is the one that sees Debian's Python packages.</summary>
    public static string Python(params string[] modules)
    {
        foreach (var module in modules)
        {
            Require(
                Directory.Exists($"/usr/lib/python3/dist-packages/{module}"),
                $"Debian's Python module {module} is not installed"
            );
        }

        return "/usr/bin/python3";
    }

    public static void Require(bool isMet, string whatIsMissing)
    {
        Assert.True(isMet || Environment.GetEnvironmentVariable("CI") != "true", whatIsMissing);
        Assert.SkipUnless(isMet, whatIsMissing);
    }

    private static string FindRepositoryRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "EdgeEmo.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
