using EdgeEmo.Core;
using EdgeEmo.Storage.Recordings.Bids;
using Microsoft.AspNetCore.Http;

namespace EdgeEmo.Daemon.Web.Routes;

/// <summary>What a download asks for. No slip may turn one person's archive into everybody's.</summary>
/// <param name="Subject">Null for everybody.</param>
/// <param name="Bids">Null for the study's own files.</param>
internal sealed record StudyZipQuery(string? Subject, BidsOptions? Bids)
{
    private static readonly string[] Keys = ["subject", "format", "task", "mains", "token"];

    public static StudyZipQuery Read(IQueryCollection query)
    {
        try
        {
            foreach (var (key, values) in query)
            {
                Check(key, values.Count == 1 ? values[0] : null);
            }

            string? Value(string key) => ((string?)query[key])?.Trim();

            var bids = BidsOptions.Parse(Value("task"), Value("mains"), "mains");
            return Value("format")?.ToLowerInvariant() switch
            {
                null or "raw" => new(Value("subject"), Bids: null),
                "bids" => new(Value("subject"), bids),
                var other => throw new InputException($"format is {Names.Quote(other)}: give raw or bids."),
            };
        }
        catch (InputException fault)
        {
            throw new RefusalException(StatusCodes.Status400BadRequest, fault.Message);
        }
    }

    private static void Check(string key, string? value)
    {
        if (!Keys.Contains(key, StringComparer.OrdinalIgnoreCase))
        {
            throw new InputException(
                $"There is no parameter {Names.Quote(key)}.{Names.Suggestion(key, Keys)} "
                    + $"The parameters are: {string.Join(", ", Keys)}."
            );
        }

        if (string.IsNullOrWhiteSpace(value))
        {
            throw new InputException($"{Names.Quote(key)} is empty or repeated. Give it once, or leave it out.");
        }
    }
}
