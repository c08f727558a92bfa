using ChaosOpt.Grains.Interfaces.Telemetry;
using ChaosOpt.Text;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;

namespace ChaosOpt.Grains.Interfaces;

/// <summary>What silos and clients must agree on to exchange messages.</summary>
internal static class Messaging
{
    /// <summary>Core knows nothing of Orleans, so its types travel as JSON inside the messages.</summary>
    public static IServiceCollection AddStudyMessages(this IServiceCollection services) => services
        .AddSingleton<IOutgoingGrainCallFilter, OutgoingCallTracing>()

        // Without this, a caller would hear only that the database's error has no codec.
        .Configure<ExceptionSerializationOptions>(errors => errors.SupportedNamespacePrefixes.Add("Npgsql"))
        .AddSerializer(serializer =>
            serializer.AddJsonSerializer(type => type.Assembly == typeof(Study).Assembly, StateJson.Options));
}
