namespace ChaosOpt.Known;

/// <summary>Where known results come from.</summary>
internal interface IKnownSource
{
    /// <summary>The rows, in exactly these columns.</summary>
    /// <exception cref="StudyException">They cannot be read.</exception>
    KnownTable Read(KnownColumns columns);
}
