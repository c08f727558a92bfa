using System.Net;

namespace ChaosOpt.Silo.Server;

/// <summary>Where a silo keeps its records and reminders, and finds the others. As text, it is safe to show.</summary>
internal interface IClusterStore : IDisposable
{
    /// <param name="silo">The silo.</param>
    /// <param name="own">The address at which other silos would reach it.</param>
    void AddTo(ISiloBuilder silo, IPEndPoint own);

    /// <summary>Makes a small write that changes nothing, and throws if the store cannot take it.</summary>
    Task ProbeAsync(CancellationToken cancellation);
}
