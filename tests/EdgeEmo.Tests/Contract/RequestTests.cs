using System.Reflection;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using EdgeEmo.Core;
using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Fields;
using EdgeEmo.Tests.Config;

namespace EdgeEmo.Tests.Contract;

/// <summary>Each request's reader against its record, and so against the schema that is made from the record.</summary>
public sealed class RequestTests
{
    /// <summary>A valid value for each field that is not a number or a flag, and would refuse any text.</summary>
    private static readonly Dictionary<string, string> Samples = new()
    {
        ["method"] = "\"fft-knn\"",
        ["electrodes"] = """["AF3","O1"]""",
        ["bands"] = """["alpha"]""",
        ["variants"] = """["lree"]""",
        ["set"] = """{"light.brightness":0.3,"strip.type":null}""",
        ["reset"] = """["light"]""",
        ["labels"] = """["calm","büro"]""",
        ["drop"] = "\"last\"",
    };

    public static TheoryData<string> ActionNames => [.. ContractCatalog.AllActions.Select(action => action.Name)];

    [Theory]
    [MemberData(nameof(ActionNames))]
    public void EveryFieldIsReadIntoItsOwnPropertyAndWrittenBackTheSame(string action)
    {
        Assert.Equal("{}", ReadAndWrite(action, "{}"));
        foreach (var field in FieldsOf(action))
        {
            var json = $$"""{"{{field.Name}}":{{SampleOf(field)}}}""";
            Assert.Equal(json, ReadAndWrite(action, json));
        }
    }

    [Fact]
    public void EveryNumberIsTakenWithinTheRangeOfTheSchemaAndRefusedBeyondIt()
    {
        var numbers = (
            from action in ContractCatalog.AllActions
            from field in FieldsOf(action.Name)
            where field.PropertyType == typeof(int?) || field.PropertyType == typeof(double?)
            select (Action: action.Name, Field: field)
        ).ToList();
        Assert.NotEmpty(numbers);
        foreach (var (action, field) in numbers)
        {
            var range = RangeOf(field);
            Assert.NotNull(range);
            string With(double value) => $$"""{"{{field.Name}}":{{value}}}""";

            Assert.Equal(With(range.Min), ReadAndWrite(action, With(range.Min)));
            Assert.Equal(With(range.Max), ReadAndWrite(action, With(range.Max)));
            Assert.Contains(
                field.Name,
                Assert.Throws<InputException>(() => ReadAndWrite(action, With(range.Min - 1))).Message
            );
            Assert.Contains(
                field.Name,
                Assert.Throws<InputException>(() => ReadAndWrite(action, With(range.Max + 1))).Message
            );
        }
    }

    [Theory]
    [InlineData("true", """{"rollback":true}""")]
    [InlineData("false", "{}")]
    [InlineData("\" anna \"", """{"rollback":"anna"}""")]
    public void ARollbackTakesAFlagOrAName(string value, string expected) =>
        Assert.Equal(expected, ReadAndWrite("profile", $$"""{"rollback":{{value}}}"""));

    [Theory]
    [InlineData("calibration", "labels", """["Calm", " SAD"]""")]
    [InlineData("calibration", "labels", """["calm", "Calm"]""")]
    [InlineData("calibration", "rounds", "100")]
    [InlineData("calibration", "rounds", "2.5")]
    [InlineData("calibration", "seconds", "2")]
    [InlineData("calibration", "rest_seconds", "0")]
    [InlineData("calibration", "ask_ratings", "true")]
    [InlineData("method", "electrodes", """["af3", "O1"]""")]
    [InlineData("method", "electrodes", "[]")]
    [InlineData("method", "bands", """["Alpha", "alpha"]""")]
    [InlineData("method", "bands", """["omega"]""")]
    [InlineData("method", "levels", "4")]
    [InlineData("method", "neighbours", "255")]
    public void AFieldMeansTheSameInTheConfigurationAndInARequest(string table, string key, string value)
    {
        var fromConfig = OutcomeOf(() =>
        {
            var config = ConfigFile.Parse($"[{table}]\n{key} = {value}");
            return [Schedule.Read(config.Table("calibration")), MethodSettings.Read(config).Options];
        });
        var fromRequest = OutcomeOf(() =>
        {
            var request = CalibrateRequest.Read(
                RequestFields.Parse(Encoding.UTF8.GetBytes($$"""{"{{key}}":{{value}}}"""), [key])
            );
            return [Schedule.Default.With(request), request.ApplyTo(new MethodOptions())];
        });
        Assert.Equal(fromConfig, fromRequest);
    }

    private static string OutcomeOf(Func<object[]> read)
    {
        try
        {
            return ObjectDump.Of(read());
        }
        catch (InputException)
        {
            return "refused";
        }
    }

    private static Type RequestOf(string action) =>
        ContractCatalog.AllActions.Single(listed => listed.Name == action).Request;

    private static IList<JsonPropertyInfo> FieldsOf(string action) =>
        ContractCatalog.TypeInfoOf(RequestOf(action)).Properties;

    private static BetweenAttribute? RangeOf(JsonPropertyInfo field) =>
        ((PropertyInfo)field.AttributeProvider!).GetCustomAttribute<BetweenAttribute>();

    private static string SampleOf(JsonPropertyInfo field)
    {
        if (RangeOf(field) is { } range)
        {
            return $"{range.Min}";
        }

        return field.PropertyType == typeof(bool?) ? "true" : Samples.GetValueOrDefault(field.Name, "\"calm\"");
    }

    private static string ReadAndWrite(string action, string json)
    {
        var fields = RequestFields.Parse(Encoding.UTF8.GetBytes(json), FieldNames.Of(RequestOf(action)));
        var read = RequestOf(action).GetMethod(nameof(EmptyRequest.Read))!.CreateDelegate<Func<FieldReader, object>>();
        using var written = new MemoryStream();
        using var writer = new Utf8JsonWriter(written, Wire.WriterOptions);
        JsonSerializer.Serialize(writer, read(fields), RequestJson.Default.GetTypeInfo(RequestOf(action))!);
        return Encoding.UTF8.GetString(written.ToArray());
    }
}
