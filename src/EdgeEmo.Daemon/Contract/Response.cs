using System.Text.Json.Serialization;

namespace EdgeEmo.Daemon.Contract;

internal enum ResponseStatus
{
    Ok,
    Error,
}

/// <summary>The answer to any request. A request that was refused has changed nothing.</summary>
internal sealed record Response
{
    /// <summary>Whether the request was carried out.</summary>
    public required ResponseStatus Status { get; init; }

    /// <summary>With ok: the action's own reply.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RawJson? Data { get; init; }

    /// <summary>With error: what is wrong and what to do about it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Error { get; init; }

    /// <summary>With error: the setting that is to blame, such as light.brightness or lamp.2.topic.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Field { get; init; }

    /// <summary>The request's own transaction, if it had one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RawJson? Transaction { get; init; }

    /// <summary>It was refused for coming too soon, and was not looked at.</summary>
    internal bool IsThrottled { get; init; }

    public static Response Ok(RawJson data) => new() { Status = ResponseStatus.Ok, Data = data };

    public static Response Refused(string error) => new() { Status = ResponseStatus.Error, Error = error };
}
