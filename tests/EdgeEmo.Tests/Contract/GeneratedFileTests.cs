using System.Text.Json;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Tests.Contract;

/// <summary>With <c>EDGEEMO_GENERATE=1</c> these write the files that they otherwise check.</summary>
public sealed class GeneratedFileTests
{
    [Fact]
    public void TheJsonSchemaIsThatOfTheRecords()
    {
        var options = new JsonSerializerOptions
        {
            WriteIndented = true,
            NewLine = "\n",
            Encoder = Wire.WriterOptions.Encoder,
        };
        AssertUpToDate("docs/contract.schema.json", SchemaGenerator.Generate().ToJsonString(options) + "\n");
    }

    [Fact]
    public void ThePagesTypesAreThoseOfTheRecords() =>
        AssertUpToDate("src/EdgeEmo.Daemon/Web/contract.d.ts", PageTypesGenerator.Generate(SchemaGenerator.Generate()));

    private static void AssertUpToDate(string file, string generated)
    {
        var path = Path.Combine(Prerequisite.RepositoryRoot, file);
        if (Environment.GetEnvironmentVariable("EDGEEMO_GENERATE") == "1")
        {
            File.WriteAllText(path, generated);
        }

        Assert.True(
            File.ReadAllText(path) == generated,
            $"{file} is stale. Run: EDGEEMO_GENERATE=1 dotnet test tests/EdgeEmo.Tests --filter {nameof(GeneratedFileTests)}"
        );
    }
}
