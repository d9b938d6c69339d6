using System.Text.Json.Nodes;
using EdgeEmo.Core;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Messaging;

/// <summary>The one way in for commands, whether from MQTT, the page or the button.</summary>
internal sealed class RequestRouter
{
    private const int MaxUnfinished = 64;

    private readonly Dictionary<string, RemoteAction> _actions;
    private readonly CommandSettings _settings;
    private readonly RateLimit _rate;
    private readonly ILogger _log;
    private int _unfinished;

    public RequestRouter(
        IEnumerable<IActionProvider> providers,
        CommandSettings settings,
        TimeProvider clock,
        ILogger<RequestRouter> log
    )
    {
        _actions = providers
            .SelectMany(provider => provider.Actions)
            .ToDictionary(action => action.Name, StringComparer.OrdinalIgnoreCase);
        (_settings, _rate, _log) = (settings, new RateLimit(Limits.RequestsPerSecond, clock), log);
        if (settings.Allowed?.FirstOrDefault(name => !_actions.ContainsKey(name)) is { } unknown)
        {
            throw new InputException($"{settings.Origin}: commands.allow is wrong. {UnknownAction(unknown)}");
        }
    }

    /// <summary>The actions that <c>commands.allow</c> lets MQTT and the page ask for.</summary>
    public IEnumerable<string> RemoteActions =>
        _actions.Keys.Where(name => _settings.Allowed?.Contains(name, StringComparer.OrdinalIgnoreCase) != false);

    /// <summary>Never throws: every failure becomes an error reply.</summary>
    /// <param name="isRemote">False for the device's own button, which neither the allow list nor a flood of requests shuts out.</param>
    public async Task<Response> HandleAsync(string actionName, ReadOnlyMemory<byte> payload, bool isRemote = true)
    {
        var transaction = Request.FindTransaction(payload.Span);
        var isBusy = Interlocked.Increment(ref _unfinished) > MaxUnfinished;
        try
        {
            if (isRemote && (isBusy || !_rate.TryTake()))
            {
                var limit = isBusy ? $"{MaxUnfinished} at once" : $"{Limits.RequestsPerSecond} a second";
                return new Response(
                    null,
                    $"Too many requests: the limit is {limit}. Send this one again later.",
                    transaction
                )
                {
                    IsThrottled = true,
                };
            }

            var action = Find(actionName, isRemote);
            return new Response(await action.RunAsync(Request.Parse(payload.Span, action.Fields)), null, transaction);
        }
        catch (InputException refusal)
        {
            return new Response(null, refusal.Message, transaction);
        }
        catch (OperationCanceledException)
        {
            return new Response(null, "It was cancelled before it finished.", transaction);
        }
        catch (Exception failure)
        {
            _log.LogError(failure, "The {Action} request failed", actionName);
            return new Response(null, $"It failed: {failure.Message}", transaction);
        }
        finally
        {
            Interlocked.Decrement(ref _unfinished);
        }
    }

    private RemoteAction Find(string name, bool isRemote)
    {
        var action = _actions.GetValueOrDefault(name) ?? throw new InputException(UnknownAction(name));
        return !isRemote || RemoteActions.Contains(action.Name)
            ? action
            : throw new InputException(
                $"'{action.Name}' is not allowed remotely on this device: see commands.allow in its configuration."
            );
    }

    private string UnknownAction(string name) =>
        $"There is no action {Names.Quote(name)}. Did you mean '{Names.Nearest(name, _actions.Keys)}'? The actions are: {string.Join(", ", _actions.Keys.Order())}.";
}

/// <param name="Transaction">The request's own, as raw JSON.</param>
internal sealed record Response(JsonObject? Data, string? Error, byte[]? Transaction)
{
    public bool IsThrottled { get; init; }

    public byte[] ToJson() =>
        Json.Bytes(writer =>
        {
            writer.WriteStartObject();
            writer.WriteString("status", Data is null ? "error" : "ok");
            if (Data is null)
            {
                writer.WriteString("error", Error);
            }
            else
            {
                writer.WritePropertyName("data");
                Data.WriteTo(writer);
            }

            if (Transaction is not null)
            {
                writer.WritePropertyName(Request.TransactionField);
                writer.WriteRawValue(Transaction, skipInputValidation: true);
            }

            writer.WriteEndObject();
        });
}
