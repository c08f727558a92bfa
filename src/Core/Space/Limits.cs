namespace ChaosOpt.Space;

/// <summary>The sizes past which a study is refused. The docs list them.</summary>
internal static class Limits
{
    /// <summary>Variables in a study, each element of a vector counted.</summary>
    public const int Dimension = 100_000;

    public const int Choices = 100_000;

    public const int Islands = 10_000;

    /// <summary>Trials that a study has out at once.</summary>
    public const int Concurrency = 10_000;

    /// <summary>Characters in the name of a study or a variable.</summary>
    public const int NameLength = 200;

    /// <summary>The size of a bound on a linear scale, so that widths and their squares stay finite.</summary>
    public const double Bound = 1e150;

    /// <summary>The size of a whole variable's bound, so that halves between whole numbers stay exact.</summary>
    public const double WholeBound = 1e15;

    /// <summary>The numbers that all islands' searches hold together: 4 GB.</summary>
    public const long SearchNumbers = 500_000_000;

    /// <summary>The numbers that one island's search holds, so that two checkpoints fit in a database's row.</summary>
    public const long IslandNumbers = 30_000_000;
}
