namespace EdgeEmo.Daemon.Contract;

internal enum Delivery
{
    /// <summary>True only now: dropped if it cannot be sent promptly.</summary>
    Fresh,

    /// <summary>Sent however long it waited, but not kept through an outage.</summary>
    Event,

    /// <summary>Holds until it is replaced: retained by the broker, and sent again on every connection.</summary>
    Retained,
}

/// <param name="Name">What follows <c>edgeemo/&lt;device&gt;/</c>.</param>
internal abstract record Topic(string Name, Delivery Delivery);

/// <summary>A topic whose payload is the JSON of a <typeparamref name="TMessage"/>.</summary>
internal sealed record Topic<TMessage>(string Name, Delivery Delivery) : Topic(Name, Delivery)
    where TMessage : class;
