namespace EdgeEmo.Testing;

/// <summary>
/// The program under test: the one that <c>EDGEEMO_PROGRAM</c> names, as in CI, or else the one built beside the tests.
/// </summary>
public static class EdgeEmoProgram
{
    public static string Path { get; } =
        Environment.GetEnvironmentVariable("EDGEEMO_PROGRAM")
        ?? System.IO.Path.Combine(AppContext.BaseDirectory, "edgeemo");

    public static Task<ProcessResult> RunAsync(params string[] arguments) => ProcessResult.RunAsync(Path, arguments);
}
