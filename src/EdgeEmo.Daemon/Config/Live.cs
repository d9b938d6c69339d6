using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Daemon.Config;

/// <summary>Settings that the page can replace while the daemon runs. Read <see cref="Value"/> at each use.</summary>
internal sealed class Live<T>(T first) : ILive
    where T : class
{
    private volatile T _value = first;

    public event Action<T>? Replaced;

    public T Value => _value;

    public void TakeFrom(CheckedSettings next)
    {
        _value = next.Get<T>();
        Replaced?.Invoke(_value);
    }
}

internal interface ILive
{
    void TakeFrom(CheckedSettings next);
}

/// <summary>What the modules have read from a configuration that none of them refused.</summary>
internal sealed class CheckedSettings(IServiceCollection services)
{
    /// <summary>For a type that a module has passed to <see cref="LiveRegistration.AddLive"/>.</summary>
    public T Get<T>()
        where T : class => services.Select(service => service.ImplementationInstance).OfType<Live<T>>().Last().Value;
}

internal static class LiveRegistration
{
    public static IServiceCollection AddLive<T>(this IServiceCollection services, T settings)
        where T : class
    {
        var live = new Live<T>(settings);
        return services.AddSingleton(live).AddSingleton<ILive>(live);
    }
}
