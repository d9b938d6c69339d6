using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon;

internal static class Registration
{
    private const DynamicallyAccessedMemberTypes WhatIsReflectedOn =
        DynamicallyAccessedMemberTypes.PublicConstructors | DynamicallyAccessedMemberTypes.Interfaces;

    /// <summary>
    /// Registers one instance under its own type and in each of its roles. A role is <see cref="IHostedService"/> or
    /// any interface of the daemon's own, such as that of an engine tap.
    /// </summary>
    public static IServiceCollection AddPart<[DynamicallyAccessedMembers(WhatIsReflectedOn)] T>(
        this IServiceCollection services
    )
        where T : class
    {
        services.AddSingleton<T>();
        foreach (var role in typeof(T).GetInterfaces().Where(IsRole))
        {
            services.AddSingleton(role, provider => provider.GetRequiredService<T>());
        }

        return services;
    }

    private static bool IsRole(Type type) =>
        type == typeof(IHostedService) || type.Assembly == typeof(Registration).Assembly;
}
