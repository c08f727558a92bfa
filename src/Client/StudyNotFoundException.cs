using ChaosOpt.Rounds;

namespace ChaosOpt.Client;

/// <summary>The cluster has no study, or no experiment, with this id: it never had one, or that was deleted.</summary>
public sealed class StudyNotFoundException : Exception
{
    /// <summary>Creates the error for a study's id.</summary>
    /// <param name="id">The id.</param>
    public StudyNotFoundException(string id)
        : base(Tell(id, "study", "a")) => Id = id;

    private StudyNotFoundException(string id, string message)
        : base(message) => Id = id;

    /// <summary>The id that was asked for.</summary>
    public string Id { get; }

    internal static StudyNotFoundException OfExperiment(string id) => new(id, Tell(id, "experiment", "an"));

    // What is no id is not repeated: it may be a database's address, password and all, in the wrong place.
    private static string Tell(string id, string noun, string article) => StudyId.IsValid(id)
        ? $"The cluster has no {noun} '{id}'."
        : $"This is not {article} {noun}'s id. {StudyId.Invalid().Cause}";
}
