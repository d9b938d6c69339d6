using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using EdgeEmo.Core.Figures;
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
        AssertUpToDate(
            "docs/contract.schema.json",
            SchemaGenerator.Generate(FigureCatalog.All).ToJsonString(options) + "\n"
        );
    }

    [Fact]
    public void ThePagesTypesAreThoseOfTheRecords() =>
        AssertUpToDate(
            "src/EdgeEmo.Daemon/Web/contract.d.ts",
            PageTypesGenerator.Generate(SchemaGenerator.Generate(FigureCatalog.All))
        );

    [Fact]
    public void EveryRecordInTheSchemaHasAGeneratedWriter()
    {
        Type[] sent =
        [
            .. ContractCatalog.AllTopics.Select(topic => topic.Message),
            .. ContractCatalog.AllActions.Select(action => action.Reply),
            .. ContractCatalog.PageMessages.Values,
        ];
        Assert.All(sent, type => Assert.NotNull(WriterOf(MessageJson.Default.GetTypeInfo(type))));
        Assert.All(ContractCatalog.AllActions, action =>
            Assert.NotNull(WriterOf(RequestJson.Default.GetTypeInfo(action.Request)))
        );
    }

    // The generator quietly makes none for a record that uses a feature which it lacks, such as extension data.
    private static object? WriterOf(JsonTypeInfo? typeInfo) =>
        typeInfo?.GetType().GetProperty(nameof(JsonTypeInfo<>.SerializeHandler))!.GetValue(typeInfo);

    private static void AssertUpToDate(string file, string generated)
    {
        var path = Path.Combine(Prerequisite.RepositoryRoot, file);
        if (Environment.GetEnvironmentVariable("EDGEEMO_GENERATE") == "1")
        {
            File.WriteAllText(path, generated);
        }

        const string Command =
            "EDGEEMO_GENERATE=1 dotnet test --project tests/EdgeEmo.Tests --filter-class '*.GeneratedFileTests'";
        Assert.True(File.ReadAllText(path) == generated, $"{file} is stale. Run: {Command}");
    }
}
