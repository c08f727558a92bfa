namespace ChaosOpt.Text;

/// <summary>The sizes past which a TOML or JSON document is refused. The docs list them.</summary>
internal static class FileLimits
{
    /// <summary>Bytes in a file, and characters in a text or in one line of a points file.</summary>
    public const int Size = 32 << 20;

    /// <summary>Bytes in a fit as it is sent and stored, with its data. An Orleans message holds 100 MiB.</summary>
    public const int SizeWithData = 96 << 20;

    /// <summary>Tables and lists inside one another.</summary>
    public const int Depth = 32;

    /// <summary>Values of any kind in one document.</summary>
    public const int Values = 2_000_000;

    /// <summary>Characters in one key.</summary>
    public const int KeyLength = 1000;
}
