using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;

namespace ChaosOpt.Client;

/// <summary>Registers the client for dependency injection.</summary>
public static class ClientServices
{
    /// <summary>
    /// Adds one shared <see cref="ChaosOptClient"/>, which connects when it is first used. It keeps its Orleans
    /// services to itself, so the application may have a silo or an Orleans client of its own.
    /// </summary>
    /// <param name="services">The application's services.</param>
    /// <param name="configure">Sets the options. They can also be bound from configuration, like any others.</param>
    public static IServiceCollection AddChaosOptClient(
        this IServiceCollection services, Action<ChaosOptClientOptions>? configure = null)
    {
        services.AddOptions<ChaosOptClientOptions>().Configure(options => configure?.Invoke(options));
        services.TryAddSingleton(provider =>
            new ChaosOptClient(provider.GetRequiredService<IOptions<ChaosOptClientOptions>>().Value));
        return services;
    }
}
