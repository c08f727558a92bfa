namespace ChaosOpt.Grains.Storage;

/// <summary>The names under which grains store their records. They can never change.</summary>
internal static class RecordNames
{
    public const string Definition = "definition";
    public const string Study = "study";
    public const string Index = "index";
    public const string Island = "island";
    public const string Beliefs = "beliefs";
    public const string Experiment = "experiment";
}
