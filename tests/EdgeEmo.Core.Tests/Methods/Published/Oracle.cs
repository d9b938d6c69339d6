using System.Text.Json;

namespace EdgeEmo.Core.Tests.Methods.Published;

internal static class Oracle
{
    public static async Task<T> AskAsync<T>(params string[] arguments)
    {
        var python = Prerequisite.Python("numpy", "scipy", "pywt", "sklearn", "mne");
        var script = Path.Combine(Prerequisite.RepositoryRoot, "tests/EdgeEmo.Core.Tests/Methods/Published/oracle.py");
        return JsonSerializer.Deserialize<T>(
            (await ProcessResult.RunAsync(python, [script, .. arguments])).Succeeded()
        )!;
    }
}
