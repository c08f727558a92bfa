namespace ChaosOpt.Grains;

/// <summary>Names silos for users.</summary>
internal static class SiloNames
{
    /// <summary>The <c>address:port</c> at which other silos reach the one that holds this grain.</summary>
    public static string SiloName(this Grain grain) => grain.GrainContext.Address.SiloAddress!.Endpoint.ToString();
}
