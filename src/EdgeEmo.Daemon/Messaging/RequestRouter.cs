using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Fields;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Messaging;

/// <summary>The one way in for requests, whether from MQTT, the page or the button.</summary>
internal sealed class RequestRouter
{
    private readonly Dictionary<string, ActionHandler> _handlers;
    private readonly CommandSettings _settings;
    private readonly Lock _starting = new();
    private readonly RequestLimits _limits;
    private readonly ILogger _log;

    public RequestRouter(
        IEnumerable<IActionProvider> providers,
        CommandSettings settings,
        TimeProvider clock,
        ILogger<RequestRouter> log
    )
    {
        _handlers = providers
            .SelectMany(provider => provider.Handlers)
            .ToDictionary(handler => handler.Name, StringComparer.OrdinalIgnoreCase);
        _settings = settings;
        _limits = new RequestLimits(clock);
        _log = log;
        if (settings.Allowed?.FirstOrDefault(name => !_handlers.ContainsKey(name)) is { } unknown)
        {
            throw new InputException($"{settings.Origin}: commands.allow is wrong. {UnknownAction(unknown)}");
        }
    }

    /// <summary>The actions that <c>commands.allow</c> lets MQTT and the page ask for.</summary>
    public IEnumerable<string> RemoteActions => _handlers.Keys.Where(_settings.Allows);

    public bool NeedsToken(string action) => _handlers.GetValueOrDefault(action)?.NeedsToken == true;

    /// <summary>Never throws: every failure becomes an error reply.</summary>
    /// <param name="isRemote">
    /// False for the device's own button, which neither the allow list nor a flood of requests shuts out.
    /// </param>
    /// <param name="hasToken">The sender has shown the page's token.</param>
    public async Task<Response> HandleAsync(
        string action,
        ReadOnlyMemory<byte> payload,
        bool isRemote = true,
        bool hasToken = false
    )
    {
        var transaction = Transaction.Find(payload.Span) is { } json ? new RawJson(json) : null;
        if (_limits.Begin(action, isRemote) is { } limit)
        {
            return TooMany(limit) with { Transaction = transaction };
        }

        var response = await RunAsync(action, payload, isRemote, hasToken);
        _limits.End(action);
        return response with { Transaction = transaction };
    }

    private static Response TooMany(string limit) =>
        Response.Refused($"Too many requests: the limit is {limit}. Send this one again later.") with
        {
            IsThrottled = true,
        };

    private async Task<Response> RunAsync(string action, ReadOnlyMemory<byte> payload, bool isRemote, bool hasToken)
    {
        try
        {
            return Response.Ok(await Start(Find(action, isRemote, hasToken), payload));
        }
        catch (InputException refusal)
        {
            return Response.Refused(refusal.Message) with { Field = (refusal.InnerException as FieldFault)?.Field };
        }
        catch (OperationCanceledException)
        {
            return Response.Refused("It was cancelled before it finished.");
        }
        catch (Exception failure)
        {
            _log.LogError(failure, "The {Action} request failed", action);
            return Response.Refused($"It failed: {failure.Message}");
        }
    }

    /// <summary>One at a time up to its first await, so that the wearer cannot change within a request.</summary>
    private Task<RawJson> Start(ActionHandler handler, ReadOnlyMemory<byte> payload)
    {
        lock (_starting)
        {
            return handler.RunAsync(payload);
        }
    }

    private ActionHandler Find(string action, bool isRemote, bool hasToken)
    {
        var handler = _handlers.GetValueOrDefault(action) ?? throw new InputException(UnknownAction(action));
        if (handler.NeedsToken && !hasToken)
        {
            throw new InputException(
                $"'{handler.Name}' is never taken over MQTT. "
                    + $"Use the page, or POST /request/{handler.Name} with its token."
            );
        }

        if (isRemote && !_settings.Allows(handler.Name))
        {
            throw new InputException(
                $"'{handler.Name}' is not allowed remotely on this device: see commands.allow in its configuration."
            );
        }

        return handler;
    }

    private string UnknownAction(string name) =>
        $"There is no action {Names.Quote(name)}.{Names.Suggestion(name, _handlers.Keys)} "
        + $"The actions are: {string.Join(", ", _handlers.Keys.Order())}.";
}
