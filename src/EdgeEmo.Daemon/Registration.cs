using System.Diagnostics.CodeAnalysis;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Pipeline;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon;

internal static class Registration
{
    /// <summary>Registers one instance under its own type, and as whichever of service, engine tap and action provider it is.</summary>
    public static IServiceCollection AddPart<
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] T
    >(this IServiceCollection services)
        where T : class
    {
        services.AddSingleton<T>();
        foreach (var role in (Type[])[typeof(IHostedService), typeof(IEngineTap), typeof(IActionProvider)])
        {
            if (role.IsAssignableFrom(typeof(T)))
            {
                services.AddSingleton(role, provider => provider.GetRequiredService<T>());
            }
        }

        return services;
    }
}
