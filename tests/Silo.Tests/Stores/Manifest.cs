using System.Text.Json.Nodes;

namespace ChaosOpt.Silo.Tests.Stores;

/// <summary>What a store held when it was written, in the words that users see.</summary>
/// <param name="Studies">Each study's result or best so far.</param>
/// <param name="Answered">The points that the journal of the study <see cref="Workers"/> holds.</param>
/// <param name="Held">The id of the trial that its worker had taken, and had not answered.</param>
/// <param name="HeldPoint">That trial's point.</param>
/// <param name="Values">The best value of each run of the experiment <see cref="Finished"/>.</param>
/// <param name="Run">Where the interrupted <c>run</c> stood.</param>
internal sealed record Manifest(
    JsonNode[] Studies, string[] Answered, string Held, string HeldPoint, double?[] Values, JsonNode Run)
{
    public const string FileName = "manifest.json";

    /// <summary>The file of the study that <c>run</c> was given.</summary>
    public const string RunFile = "run.toml";

    /// <summary>The name of the study that workers evaluate.</summary>
    public const string Workers = "workers";

    /// <summary>The id and the name of its one worker.</summary>
    public const string Worker = "ann";

    /// <summary>How many points its variables have.</summary>
    public const int Points = 24;

    /// <summary>The id of the experiment that has ended.</summary>
    public const string Finished = "finished";

    /// <summary>The id of one with as many runs, none of them stored.</summary>
    public const string Unfinished = "unfinished";
}
