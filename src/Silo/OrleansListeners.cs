using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;

namespace ChaosOpt.Silo;

/// <summary>Changes how a silo accepts connections from silos and from clients.</summary>
internal static class OrleansListeners
{
    /// <summary>Orleans keeps the keys of its two listeners to itself, so they are found by their type.</summary>
    public static void ReplaceOrleansListeners<TFactory>(this IServiceCollection services)
        where TFactory : class, IConnectionListenerFactory
    {
        for (int i = 0; i < services.Count; i++)
        {
            if (services[i] is { IsKeyedService: true } old && old.ServiceType == typeof(IConnectionListenerFactory))
            {
                services[i] = ServiceDescriptor.KeyedSingleton<IConnectionListenerFactory, TFactory>(old.ServiceKey);
            }
        }
    }
}
