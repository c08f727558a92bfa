using System.Text.Json;

namespace ChaosOpt.Grains.Experiments;

/// <summary>What a coordinator stores of an experiment, beside its definition and its pages of runs.</summary>
internal sealed record ExperimentRecord
{
    /// <inheritdoc cref="Interfaces.ExperimentSnapshot.Incarnation"/>
    public required string Incarnation { get; init; }

    /// <summary>The hash of the text that was submitted, by which a repeat is known.</summary>
    public required string Fingerprint { get; init; }

    /// <summary>Null where 0.1.0 stored it, whose definition alone has the name.</summary>
    public string? Name { get; init; }

    public DateTimeOffset? Submitted { get; init; }

    /// <summary>The span that accepted it, which is the parent of all that follows.</summary>
    public string? TraceParent { get; init; }

    public required int Runs { get; init; }

    /// <summary>Running, paused, completed or cancelled.</summary>
    public required StudyStatus Status { get; init; }

    /// <summary>Whether it has been deleted, and only waits for its pages to be removed.</summary>
    public bool IsDeleted { get; init; }

    /// <summary>How many runs the pages held when this was written. They may hold more.</summary>
    public int Done { get; init; }

    public TimeSpan Elapsed { get; init; }

    /// <summary>How often a driver has set out. Only the one that raised it last may write.</summary>
    public long Epoch { get; init; }
}

/// <summary>An experiment's text, as this build writes it.</summary>
internal sealed record StoredExperiment(string Definition)
{
    public string? ReadName()
    {
        using var document = JsonDocument.Parse(Definition);
        return document.RootElement.GetProperty("name").GetString();
    }
}
