using Orleans.Configuration;

namespace ChaosOpt.Silo.Storage;

/// <summary>Sets up Orleans' ADO.NET storage the same way on every database.</summary>
internal static class GrainStorage
{
    public static ISiloBuilder AddGrainStorage(
        this ISiloBuilder silo, string invariant, Action<AdoNetGrainStorageOptions> connect) =>
        silo.AddAdoNetGrainStorageAsDefault(options =>
        {
            options.Invariant = invariant;
            options.GrainStorageSerializer = new RecordSerializer();
            options.DeleteStateOnClear = true;
            connect(options);
        });
}
